package network

import (
	"cmp"

	"pdtdesk/app/internal/book"
	"pdtdesk/app/internal/words"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/pdu"
)

// names calls the scenario's own members as it does, since its steps do, and anyone else as the contacts do.
type names struct {
	*words.Cast
	book *book.Book
}

func (n *names) party(a numbering.Address, group bool) string {
	return cmp.Or(n.At(a, group), n.book.Name(a, group), n.InScenario(a, group))
}

func (n *names) parties(p pdu.Parties) string {
	return between(n.party(p.Src, false), n.party(p.Dst, p.Group))
}

func between(from, to string) string {
	if from == "" || to == "" {
		return from + to
	}
	return from + " › " + to
}
