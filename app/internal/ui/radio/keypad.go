package radio

import (
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"golang.org/x/text/width"

	"pdtdesk/app/internal/ui/desk"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/words"
	"pdtdesk/internal/stack/pdt/mobile"
)

const (
	// layout is that of figure 1.
	layout   = "123456789*0#"
	maxKeyed = 128
)

// keypad gathers a dialling (annex B).
type keypad struct {
	desk    *desk.Desk
	content fyne.CanvasObject
	tell    func(string)

	keyed string
	call  *kit.Key
	keys  []*kit.Key
}

func newKeypad(d *desk.Desk, tell func(string)) *keypad {
	k := &keypad{desk: d, tell: tell}
	grid := container.NewGridWithColumns(3)
	add := func(label string, size float32, act func()) *kit.Key {
		key := kit.NewKey(label, d.RadioObstacle, tell, func() {
			act()
			d.Post(func() {})
		})
		key.TextSize, k.keys = size, append(k.keys, key)
		grid.Add(key)
		return key
	}
	k.call = add("", 14, k.send)
	k.call.Tint = &look.Colours.Good
	add(words.T("Message"), 14, k.compose)
	add(words.T("Erase"), 14, k.erase)
	for _, r := range layout {
		add(string(r), 19, func() { k.press(r) })
	}
	k.content = grid
	return k
}

func (k *keypad) ringing() bool { return k.desk.Console.Radio.Activity == mobile.Ringing }

// press takes one key. While the radio talks it is sent as DTMF, and otherwise a closing # dials.
func (k *keypad) press(key rune) {
	folded := width.Fold.String(string(key))
	if !strings.Contains(layout, folded) {
		return
	}
	switch why := k.desk.RadioObstacle(); {
	case why != "":
		k.tell(why)
	case k.desk.Console.Handset.SendDTMF(rune(folded[0])):
	case folded == "#" && k.keyed != "":
		k.dial(k.keyed + "#")
	case folded == "#" && k.ringing():
		k.send()
	case len(k.keyed) < maxKeyed:
		k.tell("")
		k.keyed += folded
	}
}

func (k *keypad) erase() {
	k.tell("")
	k.keyed = k.keyed[:max(len(k.keyed)-1, 0)]
}

func (k *keypad) send() {
	switch radio := k.desk.Console.Handset; {
	case k.ringing():
		radio.Answer()
	case k.keyed != "":
		k.dial(k.keyed)
	case k.desk.Console.Radio.Selected != 0:
		radio.Call(k.desk.Console.Radio.Selected, true)
	default:
		k.tell(words.T("Key a number first."))
	}
}

// dial leaves what cannot be dialled on the display, to be mended.
func (k *keypad) dial(keys string) {
	why := k.desk.RadioObstacle()
	if why == "" {
		if err := k.desk.Console.Dial(keys); err != nil {
			why = kit.Sentence(words.Error(err))
		}
	}
	if k.keyed = ""; why != "" {
		k.keyed = strings.TrimSuffix(keys, "#")
	}
	k.tell(why)
}

func (k *keypad) compose() {
	keys := k.keyed
	if selected := k.desk.Console.Radio.Selected; keys == "" && selected != 0 {
		keys = desk.Keys(selected, true)
	}
	k.keyed = ""
	k.desk.Compose(keys)
}

func (k *keypad) update() {
	if k.ringing() {
		k.call.Set(words.T("Answer"), "", true)
	} else {
		k.call.Set(words.T("Call"), "", false)
	}
	for _, key := range k.keys {
		key.Update()
	}
}

func cribSheet() fyne.CanvasObject {
	rows := kit.Tight()
	for _, row := range [][2]string{
		{"203#", words.T("A radio of your fleet")}, {"901#", words.T("A talkgroup")}, {"0#", words.T("The dispatcher")},
		{"*8*203#", words.T("With priority")}, {"*9*901#", words.T("As an emergency")}, {"*11*901#", words.T("As a broadcast")},
		{"*033*203#", words.T("Send status 33")}, {"*41*203#", words.T("Forward your calls")}, {"#41#", words.T("Stop forwarding")},
		{"*49#", words.T("Do not disturb")},
	} {
		keys := kit.NewLine(row[0], look.Colours.Text).Sized(12).Bold()
		keys.Width = 84
		rows.Add(kit.Padded(2, 0, container.NewBorder(nil, nil, keys, nil, kit.NewLine(row[1], look.Colours.Muted).Sized(12))))
	}
	return kit.Panel(kit.Title(words.T("How to dial")), container.NewVScroll(rows))
}
