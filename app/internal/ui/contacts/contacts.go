// Package contacts is the Contacts screen.
package contacts

import (
	"fyne.io/fyne/v2"

	"pdtdesk/app/internal/ui/desk"
	"pdtdesk/app/internal/ui/kit"
)

// Screen is the Contacts screen.
type Screen struct{ content fyne.CanvasObject }

// New returns the screen.
func New(*desk.Desk) *Screen { return &Screen{kit.Space(0, 0)} }

// Content returns the screen's objects.
func (s *Screen) Content() fyne.CanvasObject { return s.content }

// Update has nothing to bring in.
func (*Screen) Update() {}
