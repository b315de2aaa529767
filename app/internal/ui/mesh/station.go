package mesh

import (
	"cmp"
	"fmt"
	"math"
	"math/bits"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/words"
	"pdtdesk/internal/stack/mesh/node"
)

// station tells of the selected node, and works it.
type station struct {
	*model
	panel                                             fyne.CanvasObject
	title, role, subnet, held, near, waiting, dropped *kit.Line
	sending                                           *kit.Line
	power, fail, stop                                 *widget.Button
	connected                                         []fyne.Disableable
}

func newStation(m *model) *station {
	s, facts := &station{model: m, title: kit.Title("")}, kit.NewForm()
	s.role, s.subnet, s.held = facts.Line(words.T("State")).Bold(), facts.Line(words.T("Subnet")), facts.Line(words.T("Radio frames"))
	s.near, s.waiting = facts.Line(words.T("Neighbours")), facts.Line(words.T("Buffer"))
	s.dropped, s.sending = facts.Line(words.T("Dropped")), facts.Line(words.T("Its traffic"))
	s.power, s.fail = kit.Tool("", nil, s.switchPower), kit.Tool(words.T("Make it fail"), nil, func() { m.selected.Fail() })
	s.stop = widget.NewButton(words.T("Stop streams"), m.stopStreams)
	actions := container.NewGridWithColumns(3)
	for _, b := range []*widget.Button{
		widget.NewButton(words.T("Send a text…"), m.askText), widget.NewButton(words.T("Send a file…"), m.askFile), widget.NewButton(words.T("Parameters…"), m.askChange),
		widget.NewButton(words.T("Start a stream…"), m.askStream),
	} {
		actions.Add(b)
		s.connected = append(s.connected, b)
	}
	actions.Add(s.stop)
	s.panel = kit.Panel(s.title, container.NewVBox(facts.Container, kit.Padded(3, 0, actions)), s.fail, s.power)
	return s
}

func (s *station) switchPower() {
	if s.selected.Waits = false; s.selected.State() == node.Off {
		s.selected.SwitchOn()
	} else {
		s.selected.SwitchOff()
	}
}

func (s *station) update() {
	view := s.view(s.selected)
	s.title.SetText(nameOf(s.selected.Serial))
	s.role.Set(describeRole(s.selected, view))
	subnet, held, near, waiting := words.Unknown, words.Unknown, "", words.Unknown
	if view.State == node.Connected {
		subnet = words.Join(words.F("%d nodes", view.Members), fmt.Sprint("PCI ", view.PCI), fmt.Sprintf("%.1f MHz", float64(view.Frequency)/10), bandwidthName(view.Bandwidth))
		held = words.F("Fixed: frame %d. Dynamic: %d", view.ID, bits.OnesCount32(view.Dynamic))
		waiting = words.F("%.0f kB waiting; %d blocks sent again", math.Ceil(float64(view.Waiting)/1024), view.Repeated)
		var all []string
		for _, n := range slices.SortedFunc(slices.Values(view.Neighbours), func(a, b node.Neighbour) int { return cmp.Or(b.CQI-a.CQI, cmp.Compare(a.Serial, b.Serial)) }) {
			all = append(all, fmt.Sprintf("%d (CQI %d)", n.Serial, n.CQI))
		}
		near = strings.Join(all, ", ")
	}
	s.subnet.SetText(subnet)
	s.held.SetText(held)
	s.near.SetText(cmp.Or(near, words.Unknown))
	s.waiting.SetText(waiting)
	s.dropped.SetText(words.F("%d malformed, %d unproven, %d packets", view.Malformed, view.Unproven+view.WrongKeys, view.Overflowed+view.Unrouted+view.Discarded))
	traffic, streaming := s.describeTraffic()
	s.sending.SetText(cmp.Or(traffic, words.Unknown))
	kit.Relabel(s.power, map[bool]string{true: words.T("Switch on"), false: words.T("Switch off")}[view.State == node.Off])
	kit.EnableIf(view.State != node.Off, s.fail)
	kit.EnableIf(view.State == node.Connected && len(s.Stations) > 1, s.connected...)
	kit.EnableIf(streaming, s.stop)
}

// describeTraffic gives the node's latest stream, after the latest text or file.
func (s *station) describeTraffic() (text string, streaming bool) {
	var parcel, stream string
	for _, f := range s.Flows {
		if f.From == s.selected {
			stream, streaming = words.F("%d of %d packets to %s", f.Delivered, f.Sent, nameOf(f.To.Serial)), streaming || f.Rate > 0
		}
	}
	switch o := s.parcels[s.selected]; {
	case o == nil:
	case o.Done:
		parcel = words.F("Delivered in %.1f s", (o.Ended - o.Started).Seconds())
	case o.Failed:
		parcel = "! " + words.T("Failed")
	default:
		parcel = words.F("Sending: %.0f%%", 100*o.Progress())
	}
	return words.Join(parcel, stream), streaming
}
