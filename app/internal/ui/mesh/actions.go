package mesh

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/words"
	"pdtdesk/internal/fault"
	"pdtdesk/internal/radio/medium"
	"pdtdesk/internal/sim/meshsim"
	"pdtdesk/internal/stack/mesh/mac"
	"pdtdesk/internal/stack/mesh/node"
	"pdtdesk/internal/stack/mesh/rrc"
	"pdtdesk/internal/stack/mesh/transfer"
)

func number(n int) string { return fmt.Sprint(n) }

// add switches a new node on, and selects it.
func (m *model) add(at medium.Point, key string) {
	s, err := m.Add(at, key)
	if m.desk.Fail(words.T("No node can be added"), err); err == nil {
		s.SwitchOn()
		m.choose(s)
		m.look()
	}
}

// beside returns the place near the selected node that is farthest from any.
func (m *model) beside() (best medium.Point) {
	widest := -1.0
	for _, step := range []medium.Point{{X: 1}, {X: -1}, {Y: 1}, {Y: -1}, {X: 0.5, Y: 0.5}, {X: -0.5, Y: 0.5}, {X: 0.5, Y: -0.5}, {X: -0.5, Y: -0.5}} {
		at, room := medium.Point{X: m.selected.At.X + 0.52*m.Range*step.X, Y: m.selected.At.Y + 0.52*m.Range*step.Y}, m.Range
		for _, s := range m.Stations {
			room = min(room, s.At.Distance(at))
		}
		if room > widest+1e-9 {
			best, widest = at, room
		}
	}
	return best
}

func (m *model) askNew() {
	nodes := kit.NewChoice([]int{2, 4, 6, 8, 12, 16, 24, rrc.MaxNodes}, max(len(m.Stations), 2), number, nil)
	layout := kit.NewChoice(meshsim.Layouts, m.layout, layoutName, nil)
	retransmits := kit.NewChoice([]int{0, 1, 2, mac.MaxRetransmits}, m.Retransmits, number, nil)
	ciphering, countOn := &widget.Check{Text: "128-EEA3 (ZUC)", Checked: !m.Clear}, &widget.Check{Text: words.T("Count on at each wrap, as LTE does"), Checked: m.CountOn}
	items := []*widget.FormItem{
		nodes.Item(words.T("Nodes")), layout.Item(words.Either("Layout", "布局")), retransmits.Item(words.T("HARQ repeats")),
		widget.NewFormItem(words.T("Ciphering"), ciphering), widget.NewFormItem("HFN", countOn),
	}
	kit.Ask(m.desk.Window, words.T("A new mesh"), words.T("The draft holds PDCP's HFN at 1 after the first wrap, which uses the keystream again. Counting on avoids that."), words.T("Start"), items, func() error {
		config := m.Config
		config.Retransmits, config.Clear, config.CountOn = retransmits.Value(), !ciphering.Checked, countOn.Checked
		m.restart(nodes.Value(), layout.Value(), config)
		return nil
	})
}

// recipients offers the farthest node first. With everyone, nil stands for that.
func (m *model) recipients(everyone bool) kit.Choice[*meshsim.Station] {
	from := m.selected
	others := slices.DeleteFunc(slices.Clone(m.Stations), func(s *meshsim.Station) bool { return s == from })
	farthest := others[0]
	for _, s := range others {
		if from.Reaches(s.Serial) && (!from.Reaches(farthest.Serial) || s.At.Distance(from.At) > farthest.At.Distance(from.At)) {
			farthest = s
		}
	}
	if everyone {
		others = slices.Insert(others, 0, nil)
	}
	return kit.NewChoice(others, farthest, func(s *meshsim.Station) string {
		if s == nil {
			return words.T("Everyone, unconfirmed")
		}
		return nameOf(s.Serial)
	}, nil)
}

func (m *model) send(to *meshsim.Station, name string, data []byte) error {
	o, err := m.selected.Transfers.Start(to.Serial, name, data)
	if err == nil {
		m.parcels[m.selected] = o
	}
	return err
}

func (m *model) askText() {
	to, text := m.recipients(true), kit.NewEntry("", words.T("Any text"))
	kit.Ask(m.desk.Window, words.F("Send a text from %s", nameOf(m.selected.Serial)), words.T("It crosses the mesh hop by hop, and shows among the events."), words.T("Send"),
		[]*widget.FormItem{widget.NewFormItem(words.T("Text"), text), to.Item(words.T("Recipient"))}, func() error {
			if strings.TrimSpace(text.Text) == "" {
				return fault.New(node.ErrRefused, "there is no text to send")
			} else if to.Value() == nil {
				return m.selected.Broadcast(text.Text)
			}
			return m.send(to.Value(), "", []byte(text.Text))
		})
}

func (m *model) askFile() {
	to, path := m.recipients(false), kit.NewPathEntry(m.desk.Window, "", words.F("Up to %d MB", transfer.MaxSize>>20), m.desk.DataDir)
	kit.Ask(m.desk.Window, words.F("Send a file from %s", nameOf(m.selected.Serial)), words.T("What arrives is saved in the data folder, under mesh."), words.T("Send"),
		[]*widget.FormItem{widget.NewFormItem(words.T("File"), path), to.Item(words.T("Recipient"))}, func() error {
			data, err := meshsim.ReadFile(kit.PathOf(path))
			if err != nil {
				return err
			}
			return m.send(to.Value(), filepath.Base(kit.PathOf(path)), data)
		})
}

func (m *model) askStream() {
	to, rate := m.recipients(false), kit.NewChoice([]float64{16, 64, 250, 500, 1000, 2000, 4000}, 500, func(kbps float64) string { return fmt.Sprint(kbps, " kb/s") }, nil)
	bearer := kit.NewChoice([]int{node.Reliable, node.Video, node.Voice}, node.Reliable, func(lcid int) string {
		return words.Join(fmt.Sprint("DRB", lcid), map[bool]string{true: words.T("acknowledged mode"), false: words.T("unacknowledged mode")}[lcid == node.Reliable])
	}, nil)
	kit.Ask(m.desk.Window, words.F("Start a stream from %s", nameOf(m.selected.Serial)), words.T("Each node on its way takes dynamic frames, once its fixed one is full."), words.T("Start"),
		[]*widget.FormItem{to.Item(words.T("Recipient")), rate.Item(words.T("Data rate")), bearer.Item(words.T("Bearer"))}, func() error {
			m.AddFlow(meshsim.Flow{From: m.selected, To: to.Value(), LCID: bearer.Value(), Rate: rate.Value(), Size: min(1200, 10*int(rate.Value()))})
			return nil
		})
}

func (m *model) stopStreams() {
	for _, f := range m.Flows {
		if f.From == m.selected {
			f.Rate = 0
		}
	}
}

func (m *model) askChange() {
	view := m.view(m.selected)
	frequency := kit.NewChoice(meshsim.Frequencies, view.Frequency, func(f int) string { return fmt.Sprintf("%.1f MHz", float64(f)/10) }, nil)
	bandwidth := kit.NewChoice([]int{0, 1, 2, 3, 4, 5}, view.Bandwidth, bandwidthName, nil)
	kit.Ask(m.desk.Window, words.T("Change the subnet's parameters"), words.T("The node asks its master, which sets a time at which all change together."), words.T("Apply"),
		[]*widget.FormItem{frequency.Item(words.T("Frequency")), bandwidth.Item(words.T("Bandwidth"))}, func() error {
			return m.selected.Change(rrc.Change{Frequency: new(frequency.Value()), Bandwidth: new(bandwidth.Value())})
		})
}
