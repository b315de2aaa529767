package desk

import (
	"math"

	"pdtdesk/app/internal/words"
	"pdtdesk/app/internal/workstation"
	"pdtdesk/internal/radio/plan"
)

// Pull brings State up to date, and tunes to the control channel until the user tunes.
func (d *Desk) Pull() {
	d.followClass()
	d.Fail(words.T("The settings cannot be saved"), d.Programmer.Follow(d.Emulation()))
	if d.Console.Pull(); d.Player == nil {
		d.State = &workstation.State{}
		return
	}
	d.State = d.Player.State()
	if now := d.TunedCarrier(); d.tunedByUser || now != nil && now.Control {
		return
	}
	for i := range d.State.Carriers {
		if c := &d.State.Carriers[i]; !d.Tuned || c.Control {
			if d.watch(float64(c.Freq)); c.Control {
				return
			}
		}
	}
}

func (d *Desk) watch(hz float64) {
	d.TunedHz, d.Tuned = hz, true
	d.Player.Watch(hz)
}

// Tune goes to the carrier within slackHz of a frequency, or else to the nearest channel.
func (d *Desk) Tune(hz, slackHz float64) {
	const channelHz = plan.ChannelWidthHz
	if d.Player == nil {
		return
	}
	target, reach := math.Round(hz/channelHz)*channelHz, max(slackHz, channelHz/2)
	for i := range d.State.Carriers {
		if freq := float64(d.State.Carriers[i].Freq); math.Abs(freq-hz) <= reach {
			target, reach = freq, math.Abs(freq-hz)
		}
	}
	if d.tunedByUser = true; !d.Tuned || target != d.TunedHz {
		d.watch(target)
	}
}

// TunedCarrier returns nil where nothing has been heard on the tuned frequency.
func (d *Desk) TunedCarrier() *workstation.Carrier {
	for i := range d.State.Carriers {
		if c := &d.State.Carriers[i]; d.Tuned && math.Abs(float64(c.Freq)-d.TunedHz) < 1000 {
			return c
		}
	}
	return nil
}
