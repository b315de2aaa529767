package network

import (
	"image/color"
	"slices"
	"strings"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/words"
	"pdtdesk/internal/sim"
	"pdtdesk/internal/stack/pdt/station"
)

// patience is how long a reply may take before its absence is remarked on.
const patience = 8 * time.Second

var done = []station.Kind{station.Done}

// replies lists the events of the actor that mean success. A verb that is not here takes effect at once.
var replies = map[string][]station.Kind{
	"call": {station.Connected}, "answer": {station.Connected}, "ambient": {station.Connected},
	"talk": {station.PTTGranted}, "interrupt": {station.PTTGranted},
	"message": {station.Sent}, "status": {station.Sent}, "position": {station.Sent},
	"emergency": {station.Connected, station.Sent}, "dial": {station.Connected, station.Sent, station.Done},
	"locate": {station.Position}, "report": {station.Report},
	"monitor": done, "force-release": done, "stun": done, "revive": done, "kill": done, "regroup": done, "ungroup": done, "check": done,
	"enrol": done, "suspend": done, "set-rights": done, "configure": done, "block": done, "unblock": done, "select": done,
}

// outcome tells what came of the user's last action, or why the key under the pointer cannot work.
type outcome struct {
	*model
	panel  fyne.CanvasObject
	title  *kit.Line
	detail *widget.Label

	obstacle string
	// asked names the action, and told is what has come of it so far.
	asked, told string
	importance  widget.Importance

	// awaited is nil once the action has had its reply. Seen counts the events that are not that reply.
	awaited *step
	seen    int64
	since   time.Duration
}

func newOutcome(m *model) *outcome {
	o := &outcome{model: m, title: kit.Title("").Sized(12), detail: &widget.Label{Wrapping: fyne.TextWrapWord, Truncation: fyne.TextTruncateEllipsis}}
	o.asked, o.told = words.T("Outcome"), words.T("Select a radio, a call or a channel, and press a key. The network's reply appears here.")
	o.panel = kit.Padded(3, 0, kit.On(look.Colours.Plot, container.New(fixedHeight(108), container.NewBorder(
		kit.Tight(kit.Space(0, 4), kit.Padded(0, 6, o.title)), nil, nil, nil, o.detail))))
	return o
}

// perform carries a step out, and starts to wait for its reply. It fails for a wrong step.
func (o *outcome) perform(label string, s step) error {
	before := o.emulation.State()
	if err := o.emulation.Do(s); err != nil {
		return err
	}
	o.asked = words.Join(strings.TrimSuffix(label, "…"), between(o.names.Of(s.Who), o.names.Of(s.To)))
	o.obstacle, o.awaited, o.seen, o.since = "", &s, before.Count, before.Time
	if o.told, o.importance = words.T("Waiting for the network…"), widget.MediumImportance; replies[s.Do] == nil {
		o.told, o.importance = words.T("Done"), widget.SuccessImportance
	}
	o.changed()
	return nil
}

// try is perform for a step that no form stands ready to correct.
func (o *outcome) try(label string, s step) {
	if err := o.perform(label, s); err != nil {
		o.asked, o.told, o.importance, o.awaited = label, "! "+kit.Sentence(words.Error(err)), widget.DangerImportance, nil
		o.update()
	}
}

// release lets PTT go. A refusal of the press stays on show.
func (o *outcome) release(who string) {
	if o.importance == widget.DangerImportance {
		_ = o.emulation.Do(step{Who: who, Do: "release"}) // the same user has just pressed
	} else {
		o.try(words.T("Release PTT"), step{Who: who, Do: "release"})
	}
}

func (o *outcome) explain(obstacle string) {
	o.obstacle = obstacle
	o.update()
}

// concerns tells the reply to a step from what the same actor does for a script.
func concerns(s *step, e *sim.Event) bool {
	switch {
	case e.Who != s.Who:
		return false
	case e.Kind == station.Done && s.Do != "dial":
		return e.Text == s.Do || s.Do == "ungroup" && e.Text == "regroup"
	case e.Kind == station.Connected && s.Do != "answer":
		return e.From == s.Who || e.To == s.To || e.From == ""
	default:
		return true
	}
}

func (o *outcome) hear(e *sim.Event) {
	text := words.Join(eventTitle(e), o.eventDetails(e))
	switch wanted := replies[o.awaited.Do]; {
	case isRefusal(e):
		o.told, o.importance, o.awaited = "! "+text, widget.DangerImportance, nil
	case slices.Contains(wanted, e.Kind):
		o.told, o.importance, o.awaited = text, widget.SuccessImportance, nil
	case wanted != nil && (e.Kind == station.Queued || e.Kind == station.Alerting):
		o.told, o.importance = text, widget.WarningImportance
	case wanted != nil && e.Kind == station.Ended && o.importance == widget.WarningImportance:
		o.told, o.awaited = text, nil
	}
}

func (o *outcome) await() {
	events := o.state.Events
	for _, e := range events[len(events)-int(min(max(o.state.Count-o.seen, 0), int64(len(events)))):] {
		if o.awaited != nil && concerns(o.awaited, e) {
			o.hear(e)
		}
	}
	switch o.seen = max(o.seen, o.state.Count); {
	case o.awaited == nil:
	case replies[o.awaited.Do] == nil:
		// Such a step is refused at once or never.
		o.awaited = nil
	case o.importance == widget.MediumImportance && o.state.Time-o.since > patience:
		o.told = words.T("No reply so far. An order for a radio that is away waits until it returns.")
	}
}

func (o *outcome) update() {
	o.await()
	title, text, importance := o.asked, o.told, o.importance
	var colour color.Color = look.Colours.Text
	if o.obstacle != "" {
		title, text, importance, colour = words.T("This key cannot work now"), o.obstacle, widget.MediumImportance, look.Colours.Warning
	}
	if o.title.Set(title, colour); text != o.detail.Text || importance != o.detail.Importance {
		o.detail.Text, o.detail.Importance = text, importance
		o.detail.Refresh()
	}
}
