package contacts

import (
	"pdtdesk/app/internal/book"
	"pdtdesk/app/internal/words"
	"pdtdesk/internal/stack/pdt/dial"
	"pdtdesk/internal/stack/pdt/numbering"
)

var roles = []book.Role{book.Participant, book.Response, book.Background}

func kindName(kind dial.Kind) string {
	switch kind {
	case dial.Individual:
		return words.T("Individual")
	case dial.Group:
		return words.T("Talkgroup")
	case dial.Dispatcher:
		return words.T("Dispatcher")
	case dial.Service:
		return words.T("Service number")
	case dial.Line:
		return words.T("Line terminal")
	case dial.AllCall:
		return words.T("All-call")
	case dial.PSTN:
		return words.T("Telephone")
	case dial.PABX:
		return words.T("PABX extension")
	case dial.IP:
		return words.T("IP address")
	case book.CardOnly:
		return words.T("BeiDou card")
	case dial.Gateway:
		return words.T("Gateway")
	}
	return words.T("As the number says")
}

func roleName(role book.Role) string {
	switch role {
	case book.Response:
		return words.T("Response group")
	case book.Background:
		return words.T("Background group")
	}
	return words.T("Participant group")
}

func roleMeaning(role book.Role) string {
	switch role {
	case book.Response:
		return words.T("The radio hears this group whichever one is selected.")
	case book.Background:
		return words.T("The radio always hears this group, but does not offer it for selection.")
	}
	return words.T("The radio hears this group while it is selected.")
}

func namesOf[T any](values []T, name func(T) string) (names []string) {
	for _, value := range values {
		names = append(names, name(value))
	}
	return names
}

// describe gives a contact's kind, which for a talkgroup is its role.
func describe(c book.Contact) string {
	if c.Role != "" {
		return roleName(c.Role)
	}
	return kindName(c.Kind)
}

func describeParty(kind dial.Kind, address numbering.Address) string {
	if address == 0 {
		return kindName(kind)
	}
	return words.Join(kindName(kind), words.F("air address %d", uint32(address)))
}
