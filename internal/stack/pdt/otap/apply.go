package otap

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"pdtdesk/internal/stack/coding/bits"
	"pdtdesk/internal/stack/pdt/numbering"
)

// FitsText reports whether a radio can keep and show a text of at most so many characters.
func FitsText(text string, limit int) bool {
	return utf8.RuneCountInString(text) <= limit && !strings.ContainsFunc(text, func(r rune) bool { return unicode.IsControl(r) || r == utf8.RuneError })
}

func inRange(fits bool) error {
	if !fits {
		return bits.ErrRange
	}
	return nil
}

// apply may leave the plug half written after an error, so it is given a copy.
func (p *Plug) apply(it *Item) error {
	switch t := it.Type; {
	case t.Part().isList() && (it.Operation == 0 || it.isIndexed() && it.Operation == Replace):
		return bits.ErrRange
	case t.Part().isContacts():
		return applyContacts(p.contacts(t), it)
	case t == Texts, t == Statuses:
		return applyTexts(p.texts(t), it)
	case t == Channels:
		return p.applyChannels(it)
	case t == Emergency:
		p.Emergency = it.Emergency
		return inRange(p.Emergency.Current || p.Emergency.Address != 0)
	case t == HomeCodes:
		p.Home = it.Home
		return inRange(p.Home.Ministry <= MaxMinistry)
	default:
		p.System = it.System
		return inRange(p.System.AreaBits <= MaxAreaBits && p.System.Roaming <= AtSite)
	}
}

// start returns the list that an operation begins from.
func start[T any](list []T, operation Operation) []T {
	if operation == Replace {
		return nil
	}
	return slices.Clone(list)
}

func applyContacts(kept *[]Contact, it *Item) error {
	list := start(*kept, it.Operation)
	for _, c := range it.Contacts {
		if c.Attributes = it.Attributes; it.Type == DefaultGroups {
			c.Role = Participant
		}
		at := slices.IndexFunc(list, c.is)
		if it.isIndexed() {
			// A number is in a list once, so it leaves its old place.
			if at >= 0 && it.Operation == Add {
				list[at] = Contact{}
			}
			at = int(it.Index)
		}
		switch {
		case it.Operation == Delete:
			c = Contact{}
		case c.is(Contact{}), len(c.Digits) > MaxDigits, !FitsText(c.Alias, MaxName), it.Type.Part() == Groups && c.Role == 0:
			return bits.ErrRange
		case at < 0:
			if at = slices.IndexFunc(list, Contact{}.is); at < 0 {
				at = len(list)
			}
		}
		if at >= 0 {
			list = append(list, make([]Contact, max(at+1-len(list), 0))...)
			list[at] = c
		}
	}
	for len(list) > 0 && list[len(list)-1].is(Contact{}) {
		list = list[:len(list)-1]
	}
	*kept = list
	return inRange(len(list) <= MaxContacts)
}

func applyTexts(kept *[]Text, it *Item) error {
	list := start(*kept, it.Operation)
	for _, t := range it.Texts {
		switch at, found := slices.BinarySearchFunc(list, t.Key, func(old Text, key uint8) int { return int(old.Key) - int(key) }); {
		case it.Type == Statuses && (t.Key < FirstStatus || t.Key > LastStatus):
			return bits.ErrRange
		case it.Operation == Delete && found:
			list = slices.Delete(list, at, at+1)
		case it.Operation == Delete:
		case t.Text == "" || !FitsText(t.Text, MaxText):
			return bits.ErrRange
		case !found:
			list = slices.Insert(list, at, t)
		case it.Type == Statuses: // a quick text that is there stays (table 23)
			list[at] = t
		}
	}
	*kept = list
	return nil
}

func (p *Plug) applyChannels(it *Item) error {
	if p.Channels = start(p.Channels, it.Operation); it.Operation == Delete {
		p.Channels = slices.DeleteFunc(p.Channels, func(c numbering.Channel) bool { return slices.Contains(it.Channels, c) })
		return nil
	}
	p.Channels = append(p.Channels, it.Channels...)
	return inRange(len(p.Channels) <= MaxChannels && !slices.Contains(it.Channels, 0))
}
