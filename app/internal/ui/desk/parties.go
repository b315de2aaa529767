package desk

import (
	"cmp"

	"pdtdesk/app/internal/post"
	"pdtdesk/app/internal/report"
	"pdtdesk/app/internal/words"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/service"
)

// Party names a record's source or destination: by the contacts, by the emulated network, or by its number.
func (d *Desk) Party(address *uint32, number string, group bool) string {
	if address == nil {
		return ""
	}
	return cmp.Or(d.knownAs(numbering.Address(*address), group), report.Label(address, number))
}

// From names a record's source. It keeps to the number wherever a name might be another's.
func (d *Desk) From(r *report.Record) string {
	if r.Bearer != "" && r.SrcNumber != "" {
		return d.PeerName(post.Peer{Bearer: post.BeiDou, Address: r.SrcNumber, Simulated: r.Simulated})
	}
	// The source of an acknowledgement or an ahoy can be a group, and does not say so.
	if r.Check == "bad" || r.Name == pdu.CAckD || r.Name == pdu.CAhoy {
		return r.From()
	}
	return cmp.Or(d.knownIn(r, r.Src, false), r.From())
}

// To is From for the destination.
func (d *Desk) To(r *report.Record) string {
	if r.Bearer != "" && r.DstNumber != "" {
		return d.PeerName(post.Peer{Bearer: post.BeiDou, Address: r.DstNumber, Simulated: r.Simulated})
	}
	group, known := report.AddressesGroup(r)
	if r.Check == "bad" || !known {
		return r.To()
	}
	return cmp.Or(d.knownIn(r, r.Dst, group), r.To())
}

// Talker names one of a record's talkers.
func (d *Desk) Talker(r *report.Record, address *uint32, number string) string {
	return cmp.Or(d.knownIn(r, address, false), report.Label(address, number))
}

// knownIn never gives real traffic the name of a drill's radio that has the same address.
func (d *Desk) knownIn(r *report.Record, address *uint32, group bool) string {
	switch {
	case address == nil:
		return ""
	case r.Simulated:
		return d.knownAs(numbering.Address(*address), group)
	}
	return d.Book.Name(numbering.Address(*address), group)
}

// Name is Party for an address of the radio's network.
func (d *Desk) Name(address numbering.Address, group bool) string {
	return d.NameIn(d.Console.Radio.Simulated, address, group)
}

// NameIn is Name for a real network, or an emulated one.
func (d *Desk) NameIn(simulated bool, address numbering.Address, group bool) string {
	switch {
	case address == service.System:
		return words.T("Unnamed party")
	case !simulated:
		return cmp.Or(d.Book.Name(address, group), Number(address, group))
	default:
		return cmp.Or(d.Book.Name(address, group), d.pushedAlias(address, group), d.Cast().At(address, group), Number(address, group))
	}
}

// pushedAlias leaves out the names that the scenario gave the radio, since the cast has those in both languages.
func (d *Desk) pushedAlias(address numbering.Address, group bool) string {
	if plug := d.Console.Radio.Plug; plug != nil {
		if alias := plug.Find(address, group).Alias; !group || alias != d.Cast().Labels[address] {
			return report.Printable(alias)
		}
	}
	return ""
}

// Number writes an address of an ePDT network as it is dialled.
func Number(address numbering.Address, group bool) string {
	return service.Profile.Label(address, group)
}

func (d *Desk) knownAs(address numbering.Address, group bool) string {
	return cmp.Or(d.Book.Name(address, group), d.Cast().At(address, group))
}

// Compose opens the conversation with whoever some keys dial.
func (d *Desk) Compose(keys string) { d.Visit("messages", keys) }

// Dial calls from the Radio screen.
func (d *Desk) Dial(keys string) { d.Visit("radio", keys) }

// Cast names the members of the emulated network. With none it knows nobody.
func (d *Desk) Cast() *words.Cast {
	if e := d.Emulation(); d.cast == nil || e != d.castOf || words.Language() != d.castIn {
		if d.cast, d.castOf, d.castIn = (&words.Cast{}), e, words.Language(); e != nil {
			d.cast = d.newCast()
		}
	}
	return d.cast
}
