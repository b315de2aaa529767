package handset

import "pdtdesk/internal/stack/pdt/content"

// placing is the user's own position, while an emulated radio has it in place of its scenario's.
type placing struct{ given, scenarios *content.Position }

// Position returns the radio's own fix, or nil.
func (h *Handset) Position() (position *content.Position, simulated bool) {
	g := h.inHand()
	g.work(func(m radio) {
		position = m.State().Position
		h.locked(func() {
			if position != nil && position == h.placing.given {
				position = h.placing.scenarios
			}
		})
	})
	return position, g.simulated()
}

// Place gives an emulated radio the user's position to report, or with nil its scenario's again.
func (h *Handset) Place(position *content.Position) {
	h.act(func(m radio) {
		if emulated, ok := m.(emulatedRadio); ok {
			h.locked(func() { h.placing.place(emulated, position) })
		}
	})
}

func (p *placing) place(m emulatedRadio, position *content.Position) {
	if now := m.State().Position; now != p.given || p.given == nil {
		p.scenarios = now
	}
	if p.given = position; position == nil {
		position = p.scenarios
	}
	m.SetPosition(position)
}
