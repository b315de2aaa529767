package workstation

import (
	"cmp"
	"errors"
	"fmt"
	"strings"
	"time"

	"pdtdesk/internal/fault"
	"pdtdesk/internal/radio/live"
	"pdtdesk/internal/radio/plan"
	"pdtdesk/internal/radio/recording"
)

// AllDongles is the name of the source that is every dongle plugged in.
const AllDongles = "rtlsdr://all"

// ErrTuning means that the receivers cannot be tuned as asked.
var ErrTuning = errors.New("cannot tune")

// Dongle holds the settings of live receivers.
type Dongle struct {
	// GainDB is nil for automatic gain.
	GainDB  *float64
	PPM     int
	BiasTee bool
}

func (s *Source) openLive() error {
	names, err := receiverNames(s.Input.Name)
	if err != nil {
		return err
	}
	s.Live = true
	s.Info = recording.Info{Kind: recording.IQ, Format: "cu8", Rate: cmp.Or(s.Input.Rate, plan.DefaultRate), Length: -1, Start: time.Now()}
	centres, err := s.Input.centres(len(names), s.Rate)
	if err != nil {
		return err
	}
	names = names[:len(centres)]
	s.Name, s.CentreHz = strings.Join(names, ","), centres[0]
	for i, name := range names {
		stream, err := live.Open(name, s.Input.Dongle.settings(centres[i], s.Rate))
		if err != nil {
			return err
		}
		s.tuners = append(s.tuners, tuner{name: name, centreHz: centres[i], read: stream.Read, stream: stream})
	}
	return nil
}

func (d Dongle) settings(centreHz, rate float64) live.Settings {
	return live.Settings{CentreHz: centreHz, Rate: rate, GainDB: d.GainDB, PPM: d.PPM, BiasTee: d.BiasTee}
}

func receiverNames(list string) ([]string, error) {
	if !strings.EqualFold(list, AllDongles) {
		return strings.Split(strings.ReplaceAll(list, " ", ""), ","), nil
	}
	devices, err := live.Devices()
	// With none plugged in, opening the first says so.
	names := make([]string, max(len(devices), 1))
	for i := range names {
		names[i] = fmt.Sprint("rtlsdr://", i)
	}
	return names, err
}

// centres returns where to tune. It leaves out the receivers that the plan has no use for.
func (i *Input) centres(receivers int, rate float64) ([]float64, error) {
	if i.CentreHz != 0 && receivers > 1 {
		return nil, fault.New(ErrTuning, "--center tunes one receiver; leave it out to spread %d over the channel plan", receivers)
	} else if i.CentreHz != 0 {
		return []float64{i.CentreHz}, nil
	}
	centres := plan.Tune(i.ChannelPlan().Downlinks(), receivers, rate).CentresHz
	if len(centres) == 0 {
		return nil, fault.New(ErrTuning, "the channel plan lists no channel to tune to at this rate; give --center")
	}
	return centres, nil
}
