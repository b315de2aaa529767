package otap

import (
	"errors"
	"fmt"
	"slices"
	"time"
)

// ErrReport means that reports do not add up to a radio's settings.
var ErrReport = errors.New("incomplete report")

// Requests returns the messages that make some parts of a radio's settings those of a plug. A part is
// split only where one message cannot hold it. The last asks for a reboot, if that is wanted.
func Requests(p *Plug, parts []Type, at time.Time, reboot bool) ([]*Message, error) {
	// The header and the closing item take so much.
	const overhead = 8 + 14
	coding := p.coding()
	var all []*Message
	room := 0
	for _, part := range parts {
		items, total := p.items(part), 0
		sizes := make([]int, len(items))
		for i := range items {
			data, err := bytesOf(coding, func(f walk) { f.item(&items[i]) })
			if err != nil {
				return nil, fmt.Errorf("%v: %w", part, err)
			}
			sizes[i], total = len(data), total+len(data)
		}
		for i, it := range items {
			if sizes[i] > room || i == 0 && total > room || len(all[len(all)-1].Items) == maxUnits-1 {
				all, room = append(all, &Message{Kind: ConfigRequest, Coding: coding}), MaxBytes-overhead
			}
			last := all[len(all)-1]
			last.Items, room = append(last.Items, it), room-sizes[i]
		}
	}
	for i, m := range all {
		hash := stamped(at)
		hash.CRC, _ = hash.sum(coding, m.Items) // each item has been laid out
		m.Items = append(m.Items, Item{Type: Check, Reply: true, Reboot: reboot && i == len(all)-1, Hash: hash})
	}
	return all, nil
}

// Version returns the hash that ends a request.
func (m *Message) Version() Hash {
	if len(m.Items) == 0 {
		return Hash{}
	}
	return m.Items[len(m.Items)-1].Hash
}

// coding is the shorter of the two that hold Chinese, where that holds all the plug's texts.
func (p *Plug) coding() Coding {
	for _, part := range Parts() {
		for _, e := range p.entries(part) {
			text := e.Contact.Alias + e.Text.Text
			data, _ := GB2312.write(text)
			if again, _, _ := GB2312.read(data); again != text {
				return Unicode
			}
		}
	}
	return GB2312
}

// items replace one part. Contacts go in runs that share their attributes.
func (p *Plug) items(part Type) []Item {
	// So many of the longest fit one message.
	const contactsInItem, textsInItem = 25, 9
	items := []Item{{Type: part, Operation: Replace}}
	next := func(full bool) *Item {
		if full {
			items = append(items, Item{Type: part, Operation: Add})
		}
		return &items[len(items)-1]
	}
	switch part {
	case Groups, Individuals, Lines:
		for _, c := range Filled(*p.contacts(part)) {
			it := next(false)
			it = next(len(it.Contacts) == contactsInItem || len(it.Contacts) > 0 && it.Attributes != c.Attributes)
			it.Attributes, c.Attributes = c.Attributes, Attributes{}
			it.Contacts = append(it.Contacts, c)
		}
	case Texts, Statuses:
		for _, text := range *p.texts(part) {
			it := next(len(next(false).Texts) == textsInItem)
			it.Texts = append(it.Texts, text)
		}
	case Channels:
		items[0].Channels = p.Channels
	case Emergency:
		items[0] = Item{Type: part, Emergency: p.Emergency}
	case HomeCodes:
		items[0] = Item{Type: part, Home: p.Home}
	default:
		items[0] = Item{Type: part, System: p.System}
	}
	return items
}

// ReadAll returns the query for some parts of a radio's settings. It asks each list's length too, to check it by.
func ReadAll(parts []Type) *Message {
	m := &Message{Kind: ParamQuery, Coding: Unicode}
	for _, part := range parts {
		if part.isList() {
			m.Queries = append(m.Queries, rangeQuery(part, 1, askLength), rangeQuery(part, 1, lastPlace))
		} else {
			m.Queries = append(m.Queries, Query{Type: part})
		}
	}
	return m
}

// Assemble returns the settings that the entries of ReadAll's reports tell of.
func Assemble(parts []Type, entries []Entry) (p Plug, err error) {
	missing := map[Type]int{}
	for _, part := range parts {
		missing[part] = 1
	}
	for _, e := range entries {
		switch {
		case e.Reason == PastTheEnd: // an empty list
		case e.Reason != Found:
			return p, fmt.Errorf("%v: %v: %w", e.Type, e.Reason, ErrReport)
		case e.Type == ListLength:
			missing[e.List] += int(e.Index) - 1
		default:
			missing[e.Type]--
			p.take(&e)
		}
	}
	if i := slices.IndexFunc(parts, func(part Type) bool { return missing[part] != 0 }); i >= 0 {
		return p, fmt.Errorf("%v: %w", parts[i], ErrReport)
	}
	return p, nil
}

func (p *Plug) take(e *Entry) {
	switch e.Type {
	case Groups, Individuals, Lines:
		*p.contacts(e.Type) = append(*p.contacts(e.Type), e.Contact)
	case Texts, Statuses:
		*p.texts(e.Type) = append(*p.texts(e.Type), e.Text)
	case Channels:
		p.Channels = append(p.Channels, e.Channel)
	case Emergency:
		p.Emergency = e.Emergency
	case HomeCodes:
		p.Home = e.Home
	case SystemCode:
		p.System = e.System
	}
}

// Differs returns the first of some parts in which two plugs differ.
func (p *Plug) Differs(other *Plug, parts []Type) (Type, bool) {
	for _, part := range parts {
		if !slices.EqualFunc(p.entries(part), other.entries(part), func(a, b Entry) bool {
			return a.Contact == b.Contact && a.Text == b.Text && a.Channel == b.Channel && a.Emergency == b.Emergency && a.Home == b.Home && a.System == b.System
		}) {
			return part, true
		}
	}
	return 0, false
}
