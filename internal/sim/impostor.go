package sim

import (
	"pdtdesk/internal/sim/scenario"
	"pdtdesk/internal/stack/pdt/mobile"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/security"
)

// centre is the authentication centre, with the attacks that a scenario can stage on either side of it.
type centre struct {
	*security.Centre
	sim *Sim
	// forger has the wrong key for every radio.
	forger *security.Centre
	// challenges and answers hold what an eavesdropper last heard of each radio's authentication.
	challenges, answers map[numbering.Address][]byte
	// attacks holds scenario.Forge or scenario.Replay for the radios that a false network faces.
	attacks map[numbering.Address]string
}

func newCentre(s *Sim) *centre {
	keys := func(purpose string) *security.Centre {
		return security.NewCentre(func(radio numbering.Address) security.Key { return s.secret(purpose, radio) }, s.newRandom())
	}
	return &centre{
		Centre: keys("radio"), forger: keys("guess"), sim: s,
		challenges: map[numbering.Address][]byte{}, answers: map[numbering.Address][]byte{}, attacks: map[numbering.Address]string{},
	}
}

func (c *centre) Challenge(radio numbering.Address, airKey *security.Key) []byte {
	switch attack := c.attacks[radio]; {
	case attack == scenario.Replay && c.challenges[radio] != nil:
		return c.challenges[radio]
	case attack != "":
		return c.forger.Challenge(radio, airKey)
	default:
		return c.Centre.Challenge(radio, airKey)
	}
}

// Check accepts anything while the network is a false one, so that only the radio can refuse.
func (c *centre) Check(radio numbering.Address, challenge, answer []byte) security.Verdict {
	if c.attacks[radio] != "" {
		return security.Genuine
	}
	verdict := c.Centre.Check(radio, challenge, answer)
	if verdict == security.Genuine {
		c.challenges[radio], c.answers[radio] = challenge, answer
	}
	return verdict
}

func (c *centre) Sign(radio numbering.Address, order string, challenge uint32) uint32 {
	if c.attacks[radio] != "" {
		return c.forger.Sign(radio, order, challenge)
	}
	return c.Centre.Sign(radio, order, challenge)
}

func (c *centre) moduleFor(r *scenario.Radio) mobile.Module {
	if r.Impostor != "" {
		return &impostor{c, r}
	}
	return security.NewModule(r.Party.Address, c.sim.secret("radio", r.Party.Address))
}

// impostor is the module of a radio that has another's number, but not its key.
type impostor struct {
	centre *centre
	radio  *scenario.Radio
}

func (*impostor) Begin() {}

func (*impostor) Signed(string, uint32, uint32) bool { return false }

func (i *impostor) Answer(challenge []byte) ([]byte, *security.Key, security.Verdict) {
	if heard := i.centre.answers[i.radio.Party.Address]; heard != nil && i.radio.Impostor == scenario.Replay {
		return heard, nil, security.Genuine
	}
	const answerBytes = 8
	guess := security.Derive(string(challenge))
	return guess[:answerBytes], nil, security.Genuine
}
