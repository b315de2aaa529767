package otap

import (
	"fmt"

	"pdtdesk/internal/stack/coding/bits"
	"pdtdesk/internal/stack/pdt/numbering"
)

// Operation is what an item does to a list.
type Operation uint8

// The operations.
const (
	Add Operation = iota + 1
	Delete
	Replace
)

func (o Operation) String() string {
	return nameOf(o, map[Operation]string{0: "reserved", Add: "add", Delete: "delete", Replace: "replace"})
}

// Item is one parameter of a request (tables 19 to 35). Its type tells which fields it has.
type Item struct {
	Type      Type
	Operation Operation

	// Attributes go with all of Contacts, whose own are not sent. An indexed item has one, at Index.
	Attributes Attributes
	Contacts   []Contact
	Index      uint8

	Texts     []Text
	Channels  []numbering.Channel
	Emergency EmergencyKey
	Home      Home
	System    System

	// Reboot, Reply and Hash end a request.
	Reboot, Reply bool
	Hash          Hash
}

func (f walk) item(it *Item) {
	bits.Uint(f.Fields, "parameter", 8, &it.Type)
	f.Counted("length", 16, 2, func() {
		switch t := it.Type; {
		case t.Part().isContacts():
			f.contactsItem(it)
		case t.isList():
			f.listItem(it)
		case t == Emergency:
			f.Bool("current_group", &it.Emergency.Current)
			f.Bool("group", &it.Emergency.Group)
			if f.alerts(&it.Emergency); !it.Emergency.Current {
				f.address(it.Emergency.Group, &it.Emergency.Address)
			}
		case t == HomeCodes:
			f.home(&it.Home)
		case t == SystemCode:
			f.system(&it.System)
		case t == Check:
			f.Bool("reboot", &it.Reboot)
			f.Bool("response_wanted", &it.Reply)
			f.hash(6, &it.Hash)
		default:
			f.Fail(fmt.Errorf("parameter 0x%02X: %w", uint8(t), errType))
		}
	})
}

func (f walk) contactsItem(it *Item) {
	part, count := it.Type.Part(), 1
	bits.Uint(f.Fields, "operation", 2, &it.Operation)
	if it.Type < DefaultGroups {
		f.attributes(part, &it.Attributes)
	}
	if part == Lines {
		f.Bool("PABX", &it.Attributes.PABX)
	}
	f.Reserved(map[Type]int{
		Groups: 6, Individuals: 2, Lines: 1, IndexedGroup: 2, IndexedIndividual: 6, IndexedLine: 5, DefaultGroups: 6, DefaultIndividuals: 6, DefaultLines: 5,
	}[it.Type])
	if it.isIndexed() {
		bits.Uint(f.Fields, "index", 4, &it.Index)
	} else {
		count = bits.Count(f.Fields, "count", 8, it.Contacts)
	}
	bits.List(f.Fields, count, &it.Contacts, func(c *Contact) {
		f.number(part, c)
		f.text("alias", &c.Alias)
	})
}

func (it *Item) isIndexed() bool { return it.Type >= IndexedGroup && it.Type <= IndexedLine }

func (f walk) attributes(part Type, a *Attributes) {
	if part == Groups {
		bits.Uint(f.Fields, "role", 2, &a.Role)
		f.Bool("broadcast", &a.Broadcast)
	}
	if f.Bool("encrypted", &a.Encrypted); part == Groups {
		f.Bool("OVCM", &a.OpenChannel)
	}
	f.Bool("emergency", &a.Emergency)
	bits.Uint(f.Fields, "priority", 2, &a.Priority)
}

func (f walk) number(part Type, c *Contact) {
	if part == Lines {
		bits.Varying(f.Fields, "number", &c.Digits, readBCD, writeBCD)
	} else {
		f.address(part == Groups, &c.Address)
	}
}

// The names of the fields that hold an address.
const (
	GroupField      = "group_id"
	IndividualField = "individual_id"
)

func (f walk) address(group bool, address *numbering.Address) {
	if group {
		bits.Uint(f.Fields, GroupField, 24, address)
	} else {
		bits.Uint(f.Fields, IndividualField, 24, address)
	}
}

func (f walk) listItem(it *Item) {
	switch bits.Uint(f.Fields, "operation", 2, &it.Operation); it.Type {
	case Texts:
		bits.List(f.Fields, bits.Count(f.Fields, "count", 6, it.Texts), &it.Texts, func(t *Text) {
			f.Reserved(2)
			bits.Uint(f.Fields, "index", 6, &t.Key)
			f.text("text", &t.Text)
		})
	case Statuses:
		f.Reserved(6)
		bits.List(f.Fields, bits.Count(f.Fields, "count", 8, it.Texts), &it.Texts, func(t *Text) {
			bits.Uint(f.Fields, "status", 8, &t.Key)
			f.text("text", &t.Text)
		})
	default:
		f.Reserved(4)
		count := bits.Count(f.Fields, "count", 10, it.Channels)
		bits.List(f.Fields, count, &it.Channels, func(c *numbering.Channel) { bits.Uint(f.Fields, "channel", 12, c) })
		if count%2 == 1 {
			bits.Uint(f.Fields, bits.ReservedName, 4, new(uint8(0xF)))
		}
	}
}

func (f walk) alerts(k *EmergencyKey) {
	f.Bool("voice_alert", &k.Call)
	f.Bool("status_alert", &k.Alarm)
	f.Bool("siren", &k.Siren)
	f.Reserved(3)
}

func (f walk) home(h *Home) {
	bits.Uint(f.Fields, "NZI", 9, &h.NZI)
	bits.Uint(f.Fields, "NP", 10, &h.Ministry)
	f.Reserved(5)
}

func (f walk) system(s *System) {
	bits.Uint(f.Fields, "LAI", 12, &s.LAI)
	bits.Uint(f.Fields, "LA", 4, &s.AreaBits)
	bits.Uint(f.Fields, "roaming", 2, &s.Roaming)
	f.Bool("PAR", &s.ClassB)
	f.Reserved(5)
}
