// Package classroom is the Network screen's page for a class, and the strip that follows a trainee to every screen.
package classroom

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"pdtdesk/app/internal/class"
	"pdtdesk/app/internal/ui/desk"
)

type view interface {
	content() fyne.CanvasObject
	update()
}

// Page shows the ways into a class, the instructor's console or a trainee's tasks.
type Page struct {
	Content *fyne.Container
	// OnSelected is given the radio of a trainee whom the instructor selects. It may be nil.
	OnSelected func(radio string)

	desk  *desk.Desk
	view  view
	shown *class.Lesson
}

// New returns the page.
func New(d *desk.Desk) *Page { return &Page{desk: d, Content: container.NewStack()} }

// Update follows the class.
func (p *Page) Update() {
	c := &p.desk.Class
	lesson := c.Lesson()
	if lesson != nil && lesson.Emulation != p.desk.Emulation() {
		return // the source is about to follow
	}
	if p.view == nil || lesson != p.shown {
		switch p.shown = lesson; {
		case lesson == nil:
			p.view = newWaysIn(p.desk)
		case c.Tasks() != nil:
			p.view = newTraineeView(p.desk)
		default:
			p.view = newConsole(p)
		}
		p.Content.Objects = []fyne.CanvasObject{p.view.content()}
		p.Content.Refresh()
	}
	p.view.update()
}
