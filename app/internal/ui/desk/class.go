package desk

import (
	"context"
	"io"
	"maps"
	"path/filepath"

	"pdtdesk/app/internal/class"
	"pdtdesk/app/internal/class/record"
	"pdtdesk/app/internal/words"
	"pdtdesk/app/internal/workstation"
	"pdtdesk/internal/fault"
	"pdtdesk/internal/sim/scenario"
)

// ClassPage is the address of the Network screen's page for it.
const ClassPage = "class"

// ticketFile keeps this laptop's seat in a class over a restart.
const ticketFile = "class-ticket"

// Class is the one that the user is in. At most one of its two ends is set.
type Class struct {
	Host  *class.Host
	Guest *class.Guest

	leave func()
	// opened is the lesson that was last made the source, and names what the cast was last given.
	opened *class.Lesson
	names  map[string]string
}

// Lesson returns nil outside a class.
func (c *Class) Lesson() *class.Lesson {
	if c.Host != nil {
		return c.Host.Lesson()
	} else if c.Guest != nil {
		return c.Guest.Lesson()
	}
	return nil
}

// WithOthers reports whether there is a class, and not just a drill that the user does alone.
func (c *Class) WithOthers() bool { return c.Guest != nil || c.Host != nil && !c.Host.Status().Alone }

// Tasks returns the user's own, or nil.
func (c *Class) Tasks() *class.Tasks {
	if c.Guest != nil {
		return c.Guest.Attendance().Tasks
	} else if c.Host != nil && !c.WithOthers() {
		return c.Host.Status().Seats[0].Tasks
	}
	return nil
}

func (c *Class) trainees() map[string]string {
	if c.Host != nil {
		return c.Host.Status().Names
	} else if c.Guest != nil {
		return c.Guest.Attendance().Names
	}
	return nil
}

// Vacant reports whether a radio of the scenario is a seat that nobody has, or the seats' model.
func (d *Desk) Vacant(r *scenario.Radio) bool {
	_, claimed := d.Class.names[r.Name]
	return r.Model || r.Seat && !claimed && r.Name != d.Emulation().Scenario.Operator
}

// ClassFolder holds the records.
func (d *Desk) ClassFolder() string { return filepath.Join(d.DataDir, record.Folder) }

// own closes one end of a class with the window, or sooner when what it returns is called.
func (d *Desk) own(end io.Closer) (release func()) {
	ctx, release := context.WithCancel(d.Context)
	d.work.Go(func() {
		<-ctx.Done()
		err := end.Close()
		d.Post(func() { d.Fail(words.T("Not everything was saved"), err) })
	})
	return release
}

func (d *Desk) setClass(c Class) {
	if d.Class.leave != nil {
		d.Class.leave()
	}
	d.Class = c
}

// enterClass does slow work that gives one end of a class. Done is told how that went.
func (d *Desk) enterClass(start func() (Class, error), done func(error)) {
	d.Go(func() func() {
		c, err := start()
		return func() {
			if done(err); err == nil {
				d.setClass(c)
				d.Pull()
				d.Visit("network", ClassPage)
			}
		}
	})
}

// HostClass starts a class, or takes the last one up again.
func (d *Desk) HostClass(config class.Config, done func(error)) {
	config.Folder = d.ClassFolder()
	d.enterClass(func() (c Class, err error) {
		if c.Host, err = class.Hold(config); err == nil {
			c.leave = d.own(c.Host)
		}
		return c, err
	}, done)
}

// JoinClass joins another laptop's.
func (d *Desk) JoinClass(invitation class.Invitation, done func(error)) {
	d.enterClass(func() (c Class, err error) {
		if invitation.Secret, err = class.Secret(filepath.Join(d.DataDir, ticketFile)); err != nil {
			return c, err
		} else if c.Guest, err = class.Join(d.Context, invitation); err == nil {
			c.leave = d.own(c.Guest)
		}
		return c, err
	}, done)
}

// practise returns no class for a source that is not a drill. It runs away from the screens.
func (d *Desk) practise(input *workstation.Input) (c Class, err error) {
	name, isScenario := workstation.ScenarioOf(input.Name)
	if !isScenario || input.Shared != nil {
		return c, nil
	} else if sc, err := scenario.Load(name); err != nil || sc.Trainee == "" {
		return c, err
	} else if c.Host, err = class.Practise(d.ClassFolder(), name); err != nil {
		return c, err
	}
	c.leave, c.opened, input.Shared = d.own(c.Host), c.Host.Lesson(), c.Host.Lesson().Emulation
	return c, nil
}

// LeaveClass ends the class for everyone, if the user hosts it.
func (d *Desk) LeaveClass() {
	host, leave := d.Class.Host, d.Class.leave
	d.Class = Class{}
	d.CloseSource()
	d.Go(func() func() {
		var err error
		if host != nil {
			err = host.End()
		}
		if leave != nil {
			leave()
		}
		return func() { d.Fail(words.T("Not everything was saved"), err) }
	})
}

// divertToClass reports whether a class has taken over a request for a source. The host's scenario becomes the class's.
func (d *Desk) divertToClass(input workstation.Input) bool {
	if !d.Class.WithOthers() || input.Shared != nil {
		return false
	}
	if name, isScenario := workstation.ScenarioOf(input.Name); isScenario && d.Class.Host != nil && name != workstation.Demo {
		d.Teach(name)
	} else {
		d.Fail(words.T("The source cannot be opened"), fault.New(class.ErrClass, "leave or end the class first, on the Network screen"))
	}
	return true
}

// Teach moves the user's class to a scenario, or with no name starts the present one afresh.
func (d *Desk) Teach(name string) {
	host := d.Class.Host
	d.Go(func() func() {
		err := host.Teach(name)
		return func() { d.Fail(words.T("The source cannot be opened"), err) }
	})
}

// Restart starts the emulated network afresh.
func (d *Desk) Restart() {
	if d.Class.Host != nil {
		d.Teach("")
	} else {
		d.Reopen()
	}
}

// followClass makes each new lesson the source, and gives the seats their trainees' names.
func (d *Desk) followClass() {
	c := &d.Class
	l := c.Lesson()
	if l != nil && l != c.opened && d.Opening == "" {
		c.opened = l
		d.Open(workstation.Input{Name: workstation.ScenarioPrefix + l.Emulation.Scenario.Name, Shared: l.Emulation})
	}
	if names := c.trainees(); l != nil && l.Emulation == d.Emulation() && !maps.Equal(names, c.names) {
		c.names, d.directory = names, directory{}
		*d.Cast() = *d.newCast()
	}
}

func (d *Desk) newCast() *words.Cast {
	cast := words.NewCast(d.Emulation().Scenario)
	for radio, name := range d.Class.names {
		if name != "" {
			cast.Shown[radio] = name
		}
	}
	return cast
}
