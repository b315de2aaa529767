package sim

import (
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"pdtdesk/internal/radio/band"
	"pdtdesk/internal/sim/scenario"
	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/monitor"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/service"
)

// account lists calls and messages, by all that both the network and a monitor can know.
type account struct {
	lines []string
	times map[string][]float64
	// programs holds each OTAP message's name and texts.
	programs []string
}

func (a *account) add(event monitor.Event) {
	var line string
	switch e := event.(type) {
	case *monitor.Call:
		line = fmt.Sprintf("call %v on %d/%d emergency %t encrypted %t data %t", e.Parties, e.Freq, e.Slot, e.Emergency, e.Encrypted, e.Data)
	case *monitor.Message:
		line = fmt.Sprintf("message %v %q %d", e.Parties, e.Text, e.Status)
	case *monitor.PDU:
		if _, carried := e.Body.(*pdu.Carried); carried {
			line = e.Name
			for _, f := range e.Fields() {
				if text, _ := f.Value.(string); text != "" {
					line += " " + text
				}
			}
			a.programs = append(a.programs, line)
		}
		return
	default:
		return
	}
	if a.times == nil {
		a.times = map[string][]float64{}
	}
	a.lines, a.times[line] = append(a.lines, line), append(a.times[line], event.Where().Time.Seconds())
}

// watch gives a monitor nothing but the samples of a run.
func watch(t *testing.T, s *scenario.Scenario, seed uint64) (network, heard account) {
	run := New(s, Options{Seed: seed, Emit: func(e *Event) { network.add(e.Record) }})
	downlink, m := NewDownlink(run, math.Inf(1)), monitor.New(true, heard.add)
	receiver := band.New(band.Config{
		Rate: downlink.Rate, Syncs: func(float64) *burst.SyncWords { return &service.Profile.Syncs },
		Emit: func(h *band.Heard) {
			const raster = 12_500
			m.Carrier(int64(math.Round((downlink.CentreHz+h.CarrierHz)/raster))*raster, service.Profile).Receive(&h.Received)
		},
	})
	for samples := make([]complex64, 1<<16); ; {
		n, err := downlink.ReadIQ(samples)
		if errors.Is(err, io.EOF) {
			break
		}
		receiver.Process(samples[:n])
		m.Advance(receiver.Time())
	}
	receiver.Flush()
	m.Flush()
	if err := run.Result().Err; err != nil {
		t.Fatal(err)
	}
	return network, heard
}

func TestTheMonitorHearsWhatTheNetworkDid(t *testing.T) {
	for _, s := range scenario.BuiltIn() {
		t.Run(s.Name, func(t *testing.T) {
			t.Parallel()
			s.Network.Loss = 0.1
			for seed := range *monitorSeeds {
				network, heard := watch(t, s, seed)
				if diff := cmp.Diff(slices.Sorted(slices.Values(network.lines)), slices.Sorted(slices.Values(heard.lines))); diff != "" {
					t.Fatalf("seed %d (-network +monitor):\n%s", seed, diff)
				}
				for line, times := range network.times {
					if !slices.EqualFunc(slices.Sorted(slices.Values(times)), slices.Sorted(slices.Values(heard.times[line])), func(a, b float64) bool { return math.Abs(a-b) < 1 }) {
						t.Errorf("seed %d: %s was at %v, and heard at %v", seed, line, times, heard.times[line])
					}
				}
			}
		})
	}
}

func TestEveryScenarioPassesThroughTheRealModem(t *testing.T) {
	for _, s := range scenario.BuiltIn() {
		t.Run(s.Name, func(t *testing.T) {
			t.Parallel()
			s.Network.Air = scenario.IQAir
			if result := New(s, Options{Seed: 1}).Run(); result.Err != nil {
				t.Error(result.Err)
			}
		})
	}
}
