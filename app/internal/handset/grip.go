package handset

import (
	"pdtdesk/app/internal/cable"
	"pdtdesk/app/internal/post"
	"pdtdesk/app/internal/workstation"
	"pdtdesk/internal/stack/pdt/at/host"
	"pdtdesk/internal/stack/pdt/dial"
	"pdtdesk/internal/stack/pdt/mobile"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/service"
)

// radio is what both kinds can do.
type radio interface {
	State() mobile.State
	Parse(keys string) (dial.Command, error)
	Dial(keys string, data []byte) error
	Call(dial.Party, service.Setup)
	Select(group numbering.Address)
	Emergency()
	Answer()
	HangUp()
	Press()
	Release()
	SendText(dial.Party, string) error
	SendStatus(dial.Party, int) error
	TestBER(superframes int, report func(mobile.BERReading))
	// encrypt reports whether the radio can do so.
	encrypt(on bool) bool
}

type emulatedRadio struct{ *mobile.Mobile }

func (m emulatedRadio) Parse(keys string) (dial.Command, error) {
	return dial.Parse(m.Numbers, m.Home, keys)
}

func (m emulatedRadio) encrypt(on bool) bool {
	m.Encrypt = on && m.Cipher != nil
	return m.Encrypt == on
}

type cabledRadio struct{ *host.Radio }

// encrypt cannot know whether there is a key. A radio with none refuses the call.
func (r cabledRadio) encrypt(on bool) bool {
	r.Encrypt = on
	return true
}

// grip holds one kind of radio, or none. Only work and leave wait for it.
type grip struct {
	emulated *workstation.Radio
	cable    *cable.Cable
}

// work reports whether there was a radio to work.
func (g grip) work(do func(radio)) bool {
	if g.emulated != nil {
		g.emulated.With(func(m *mobile.Mobile) { do(emulatedRadio{m}) })
	} else if g.cable != nil {
		g.cable.With(func(r *host.Radio) { do(cabledRadio{r}) })
	}
	return g != grip{}
}

func (g grip) leave() {
	if g.emulated != nil {
		g.work(func(m radio) { m.TestBER(0, nil) })
		g.emulated.Leave()
	} else if g.cable != nil {
		g.cable.Close()
	}
}

func (g grip) own() numbering.Address {
	switch {
	case g.emulated != nil:
		return g.emulated.Spec.Party.Address
	case g.cable != nil:
		return g.cable.Status().Own
	default:
		return 0
	}
}

// simulated takes a radio on a cable for a real one, unless it has said that it is ours.
func (g grip) simulated() bool { return g.cable == nil || g.cable.Status().Emulated }

func (g grip) peer(address numbering.Address, group bool) post.Peer {
	return post.RadioPeer(address, group, g.simulated())
}
