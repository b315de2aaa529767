package sim

import (
	"pdtdesk/internal/sim/scenario"
	"pdtdesk/internal/stack/pdt/exchange"
	"pdtdesk/internal/stack/pdt/mobile"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/service"
	"pdtdesk/internal/stack/pdt/station"
)

// Operator is a person who holds one of the radios. Its methods are called as the run is stepped.
type Operator interface {
	service.Audio
	// Tell gives each of the radio's events.
	Tell(*Event)
}

// Operate hands a radio to an operator, or with nil takes it back. The radio belongs to the run's goroutine.
func (s *Sim) Operate(name string, operator Operator) (*mobile.Mobile, *scenario.Radio, error) {
	r, err := s.radioAtHand(name)
	if err != nil {
		return nil, nil, err
	}
	if r.Release(); s.guest != nil && operator != nil {
		r.SwitchOn()
	} else if s.guest != nil {
		r.CutPower()
	}
	r.voice.operator, s.operators[r.spec.Name] = operator, operator
	return r.Mobile, r.spec, nil
}

// Staff gives a terminal's speech and hearing to an operator, or with nil takes them back.
func (s *Sim) Staff(name string, operator Operator) error {
	found, err := s.Scenario.Find(name, scenario.IsTerminal)
	if err == nil {
		t := s.terminals[found.Index]
		t.Release()
		t.voice.operator, s.operators[t.spec.Name] = operator, operator
	}
	return err
}

// Relayed notes a message that has gone by BeiDou between two users. One in distress is an SOS.
func (s *Sim) Relayed(from, to numbering.Address, text string, distress bool) {
	e := station.Event{Kind: station.BeiDou, Parties: pdu.Parties{Src: from, Dst: to}, Text: text}
	e.Emergency = distress
	s.reporter(scenario.TheNetwork)(e)
}

// Connect joins the network's exchange to another (YJ/T 43.1 9.1). The trunk belongs to the run's goroutine.
func (s *Sim) Connect(config exchange.TrunkConfig) *exchange.Trunk {
	return s.exchanges[0].Connect(config)
}
