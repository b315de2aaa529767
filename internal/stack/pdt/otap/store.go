package otap

import (
	"errors"
	"slices"

	"pdtdesk/internal/latest"
	"pdtdesk/internal/stack/pdt/numbering"
)

// maxHistory is the longest list of table 48.
const maxHistory = 100

// Store is the radio's end: its settings, and what came of the latest requests.
type Store struct {
	Plug    Plug
	history []record
}

type record struct {
	// group is zero for a request to the radio alone.
	group    numbering.Address
	response Message
}

// Outcome is what a message has done.
type Outcome struct {
	// Message is as much of it as could be read.
	Message *Message
	// Response is set for a request, whether or not it is among the Replies.
	Response *Message
	Replies  []*Message
	Reboot   bool
}

// Handle acts on a message to the radio, or to one of its groups. A group gets no replies (7.2.3.3).
func (s *Store) Handle(data []byte, group numbering.Address) Outcome {
	m, err := Decode(data)
	o := Outcome{Message: m}
	switch {
	case m.Kind == ConfigRequest:
		s.configure(&o, err, group)
	case m.Kind == ParamQuery:
		o.Replies = reports(m.Coding, s.answer(m, err))
	case m.Kind == ResultQuery && err == nil:
		o.Replies = []*Message{s.result(m.Hash)}
	case m.Kind == Notification && err == nil:
	default:
		o.Message = nil
		if !errors.Is(err, ErrForeign) && err != nil {
			o.Replies = []*Message{{Kind: ConfigResponse, Result: resultOf(err)}}
		}
	}
	if group != 0 {
		o.Replies = nil
	}
	return o
}

// configure writes all of a request, or none.
func (s *Store) configure(o *Outcome, err error, group numbering.Address) {
	m, plug, end := o.Message, s.Plug, Item{Reply: true}
	failed := len(m.Items)
	if err == nil {
		if err = inRange(failed > 0); err == nil && m.Items[failed-1].Type == Check {
			end = m.Items[failed-1]
		}
	}
	for i := 0; err == nil && i < len(m.Items); i++ {
		if failed = i + 1; m.Items[i].Type == Check {
			err = verify(m, i)
		} else {
			err = plug.apply(&m.Items[i])
		}
	}
	o.Response = &Message{Kind: ConfigResponse, Result: resultOf(err), Hash: end.Hash}
	if err == nil {
		s.Plug, o.Reboot = plug, end.Reboot
	} else {
		o.Response.Failed = uint8(failed)
	}
	if end.Hash.Code != NoHash {
		s.history = latest.Append(s.history, maxHistory, record{group, *o.Response})
	}
	if end.Reply || err != nil {
		o.Replies = []*Message{o.Response}
	}
}

func verify(m *Message, index int) error {
	hash := m.Items[index].Hash
	sum, err := hash.sum(m.Coding, m.Items[:index])
	switch {
	case index != len(m.Items)-1:
		return inRange(false)
	case hash.Code != NoHash && (err != nil || sum != hash.CRC):
		return errVersion
	default:
		return nil
	}
}

func (s *Store) result(hash Hash) *Message {
	for _, r := range slices.Backward(s.history) {
		if r.response.Hash == hash {
			return &r.response
		}
	}
	return &Message{Kind: ConfigResponse, Result: NoSuchResult, Hash: hash}
}

// Version returns the hash of the latest request that was written for a group, or with zero for the radio alone (D.2.1).
func (s *Store) Version(group numbering.Address) (Hash, bool) {
	for _, r := range slices.Backward(s.history) {
		if r.group == group && r.response.Result == Done {
			return r.response.Hash, true
		}
	}
	return Hash{}, false
}

// answer stops at a query that cannot be read, since its length is not known (7.2.3.2).
func (s *Store) answer(m *Message, err error) (entries []Entry) {
	queries, unread := m.Queries, Entry{Reason: Reason(resultOf(err))}
	if len(queries) == 0 && err == nil {
		unread.Reason = PastTheEnd
	} else if len(queries) > 0 && err != nil {
		queries, unread.Type = queries[:len(queries)-1], queries[len(queries)-1].Type
	}
	for _, q := range queries {
		if q.Type == Check {
			entries = append(entries, s.hashes())
		} else {
			entries = append(entries, s.Plug.search(q, m.Coding)...)
		}
	}
	// Two types of report have a layout that cannot fail this way.
	if t := reportType(uint64(unread.Type)); t == Check || t == ListLength {
		unread.Type = 0
	}
	if unread.Reason != Found {
		entries = append(entries, unread)
	}
	return entries
}

func (s *Store) hashes() Entry {
	e := Entry{Type: Check}
	for _, r := range s.history {
		if r.response.Result == Done {
			e.Hashes = append(e.Hashes, r.response.Hash)
		}
	}
	return e
}
