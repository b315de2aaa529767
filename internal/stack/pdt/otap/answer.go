package otap

import (
	"bytes"
	"encoding/binary"
	"slices"
)

// entries lists a part of the plug, as reports tell it.
func (p *Plug) entries(t Type) (all []Entry) {
	switch t {
	case Groups, Individuals, Lines:
		for i, c := range *p.contacts(t) {
			if !c.is(Contact{}) {
				// Four bits tell only the first 16 places apart.
				all = append(all, Entry{Type: t, Index: uint16(i % 16), Contact: c})
			}
		}
	case Texts:
		for _, text := range p.Texts {
			all = append(all, Entry{Type: t, Text: text})
		}
	case Statuses:
		for i, text := range p.Statuses {
			all = append(all, Entry{Type: t, Index: uint16(i), Text: text})
		}
	case Channels:
		for i, channel := range p.Channels {
			all = append(all, Entry{Type: t, Index: uint16(i), Channel: channel})
		}
	case Emergency:
		all = []Entry{{Type: t, Emergency: p.Emergency}}
	case HomeCodes:
		all = []Entry{{Type: t, Home: p.Home}}
	case SystemCode:
		all = []Entry{{Type: t, System: p.System}}
	}
	return all
}

// id is what a query by ID names an entry by (table 37).
func (e *Entry) id() []byte {
	switch e.Type {
	case Groups, Individuals:
		return binary.BigEndian.AppendUint32(nil, uint32(e.Contact.Address))[1:]
	case Lines:
		digits, _ := writeBCD(e.Contact.Digits) // they were checked on their way in
		return digits
	case Channels:
		return binary.BigEndian.AppendUint16(nil, uint16(e.Channel))
	default:
		return []byte{e.Text.Key}
	}
}

func (p *Plug) search(q Query, coding Coding) []Entry {
	all := p.entries(q.Type)
	keep := func(otherwise Reason, wanted func(Entry) bool) []Entry {
		if all = slices.DeleteFunc(all, func(e Entry) bool { return !wanted(e) }); len(all) > 0 {
			return all
		}
		return []Entry{{Type: q.Type, Reason: otherwise}}
	}
	switch {
	case !q.Type.isList():
		return all
	case q.Search == ByRange && len(q.Value) == 4:
		first, last := int(binary.BigEndian.Uint16(q.Value)), int(binary.BigEndian.Uint16(q.Value[2:]))
		if last == askLength {
			return []Entry{{Type: ListLength, List: q.Type, Index: uint16(len(all))}}
		} else if first < 1 || first > min(last, len(all)) {
			return []Entry{{Type: q.Type, Reason: PastTheEnd}}
		}
		return all[first-1 : min(last, len(all))]
	case q.Search == ByID:
		return keep(NoSuchID, func(e Entry) bool { return bytes.Equal(e.id(), q.Value) })
	case q.Search == ByContent && q.Type != Texts && q.Type != Channels:
		text, _, err := coding.read(slices.Concat(q.Value, []byte{0, 0}))
		return keep(NoMatch, func(e Entry) bool { return err == nil && e.Contact.Alias+e.Text.Text == text })
	default:
		return []Entry{{Type: q.Type, Reason: NotSupported}}
	}
}

// reports splits entries over as many messages as they need (7.2.3.2).
func reports(coding Coding, entries []Entry) []*Message {
	const headerBytes = 10
	all, room := []*Message{}, 0
	for _, e := range entries {
		data, err := bytesOf(coding, func(f walk) { f.entry(&e) })
		if err != nil {
			e, data = Entry{Type: e.Type, Reason: ReadFailed}, make([]byte, 2)
		}
		if len(data) > room || len(all[len(all)-1].Entries) == maxUnits {
			if len(all) == maxUnits {
				return reports(coding, []Entry{{Type: entries[0].Type, Reason: TooMuch}})
			}
			all, room = append(all, &Message{Kind: ParamReport, Coding: coding}), MaxBytes-headerBytes
		}
		last := all[len(all)-1]
		last.Entries, room = append(last.Entries, e), room-len(data)
	}
	for i, m := range all {
		m.Parts, m.Part = uint8(len(all)), uint8(i+1)
	}
	return all
}
