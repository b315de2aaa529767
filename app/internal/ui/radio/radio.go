// Package radio is the screen on which the user works a handset (GA/T 1366 5.1.6 to 5.1.10).
package radio

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"pdtdesk/app/internal/ui/desk"
	"pdtdesk/app/internal/ui/kit"
)

// Screen is the Radio screen.
type Screen struct {
	desk             *desk.Desk
	working, welcome fyne.CanvasObject

	face    *face
	groups  *talkgroups
	parties *parties
	sound   *sound
}

// New returns the screen.
func New(d *desk.Desk) *Screen {
	s := &Screen{desk: d, face: newFace(d), sound: newSound(d), welcome: d.Invitation()}
	s.groups, s.parties = newTalkgroups(d, s.face.display.tell), newParties(d, s.face.keypad.dial)
	s.working = kit.Columns([]float32{39, 35, 26},
		s.face.panel,
		kit.Rows([]float32{40, 60}, s.groups.panel, s.parties.panel),
		kit.Rows([]float32{56, 44}, s.sound.panel, cribSheet()))
	return s
}

// Content returns the screen's objects.
func (s *Screen) Content() fyne.CanvasObject { return container.NewStack(s.working, s.welcome) }

// Update shows the radio.
func (s *Screen) Update() {
	working := s.desk.Emulation() != nil || s.desk.Console.Radio.Held()
	kit.ShowIf(!working, s.welcome)
	if kit.ShowIf(working, s.working); s.working.Visible() {
		s.face.update()
		s.groups.update()
		s.parties.update()
		s.sound.update()
	}
}

// Address dials.
func (s *Screen) Address(keys string) { s.face.keypad.dial(keys) }

// TypedRune works the keypad.
func (s *Screen) TypedRune(r rune) {
	s.face.keypad.press(r)
	s.Update()
}

// TypedKey works the keys around the keypad.
func (s *Screen) TypedKey(key fyne.KeyName) {
	switch k := s.face.keypad; {
	case key == fyne.KeyReturn || key == fyne.KeyEnter:
		k.call.Press()
	case key == fyne.KeyBackspace:
		k.erase()
	case key == fyne.KeyEscape && k.keyed != "":
		k.keyed = ""
	case key == fyne.KeyEscape:
		s.face.hangUp.Press()
	}
	s.Update()
}
