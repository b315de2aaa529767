// Package console joins what the operator hears and says to the open source: the sound devices, the
// handset, the scanner, the BeiDou terminal and the post.
package console

import (
	"context"
	"errors"
	"reflect"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"pdtdesk/app/internal/book"
	"pdtdesk/app/internal/cable"
	"pdtdesk/app/internal/class"
	"pdtdesk/app/internal/coverage"
	"pdtdesk/app/internal/handset"
	"pdtdesk/app/internal/post"
	"pdtdesk/app/internal/satellite"
	"pdtdesk/app/internal/settings"
	"pdtdesk/app/internal/voice"
	"pdtdesk/app/internal/workstation"
	"pdtdesk/internal/audio"
	"pdtdesk/internal/radio/footswitch"
	"pdtdesk/internal/sim/scenario"
	"pdtdesk/internal/stack/pdt/at"
	"pdtdesk/internal/stack/pdt/content"
	"pdtdesk/internal/stack/pdt/dial"
	"pdtdesk/internal/stack/pdt/mobile"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/storage"
)

const stepEvery = 100 * time.Millisecond

// Console belongs to one goroutine. Its parts may be called from any.
type Console struct {
	Sound      *audio.Engine
	Microphone *voice.Microphone
	// Earpiece plays the handset's calls, and Loudspeaker the scanner's.
	Earpiece, Loudspeaker *voice.Speaker
	Scanner               *voice.Scanner
	Handset               *handset.Handset
	Post                  *post.Office
	Book                  *book.Book
	Satellite             *satellite.Link
	Survey                *coverage.Recorder

	// Radio is the handset as Pull last saw it.
	Radio *handset.State
	// Hold is the only talkgroup that the scanner plays, or zero. Watching says that the Monitor is on show.
	Hold     numbering.Address
	Watching bool
	// Lesson is set before its emulation is followed.
	Lesson *class.Lesson

	settings settings.Sound
	serial   settings.Serial
	beidou   settings.BeiDou
	// sky and cast are the open scenario's.
	sky         *cable.Sky
	cast        atomic.Pointer[scenario.Scenario]
	reporting   atomic.Pointer[Reporting]
	typed       atomic.Pointer[content.Position]
	receiver    atomic.Pointer[cable.Terminal]
	means       *voice.Means
	player      *workstation.Player
	emulation   *workstation.Emulation
	bookVersion int
	foot        *footswitch.Switch
	footPort    string
	// staffed is the lesson whose console the user works, through deskSpeaker. SpokeAt is their last burst there.
	staffed     *class.Lesson
	deskSpeaker *voice.Speaker
	spokeAt     atomic.Int64
	// plugins hands the latest plug-in to the goroutine that waits for it to start.
	plugins     chan string
	pluginFault atomic.Pointer[error]

	stop context.CancelFunc
	work sync.WaitGroup
}

// Open starts a console. The sound system and the database may be nil.
func Open(system audio.System, db *storage.DB, contacts *book.Book, s settings.Sound) *Console {
	c := &Console{Sound: audio.NewEngine(system), Book: contacts, plugins: make(chan string, 1), Radio: &handset.State{}, bookVersion: -1, Survey: coverage.NewRecorder(db)}
	c.Microphone, c.Earpiece, c.Loudspeaker = voice.NewMicrophone(c.Sound), voice.NewSpeaker(c.Sound), voice.NewSpeaker(c.Sound)
	c.deskSpeaker = voice.NewSpeaker(c.Sound)
	c.Scanner = &voice.Scanner{Play: c.Loudspeaker.Play, Unplayable: func() bool {
		_, why := c.Loudspeaker.Heard()
		return why != nil
	}}
	c.Handset = handset.New(c.Sound, c.Earpiece, c.Microphone)
	c.Post = post.Open(db, c.Handset)
	c.Handset.Arrive = c.Post.Arrive
	c.Satellite = satellite.New(db)
	c.Satellite.Office, c.Satellite.Place, c.Satellite.Alarm = c.Post, c.place, c.Handset.Raise
	c.Post.UseSatellite(c.Satellite)
	c.Configure(s)
	var ctx context.Context
	ctx, c.stop = context.WithCancel(context.Background())
	c.work.Go(func() { c.run(ctx) })
	c.work.Go(func() {
		for path := range c.plugins {
			c.pluginFault.Store(new(c.Microphone.Use(path)))
		}
	})
	return c
}

func (c *Console) run(ctx context.Context) {
	tick := time.NewTicker(stepEvery)
	defer tick.Stop()
	for {
		select {
		case now := <-tick.C:
			c.Handset.Step(now)
			c.Handset.Lend(c.InstructorTalks())
			c.Handset.Place(c.position(false))
			c.stepReports(now)
			c.Post.Step(now)
			c.Satellite.Save()
			c.Survey.Step(now)
		case <-ctx.Done():
			c.Post.Step(time.Now())
			c.Satellite.Save()
			return
		}
	}
}

// Configure applies the settings.
func (c *Console) Configure(s settings.Sound) {
	if c.means == nil || s.Plugin != c.settings.Plugin {
		select {
		case <-c.plugins:
		default:
		}
		c.plugins <- s.Plugin
	}
	c.settings = s
	c.configureSound()
	c.watchFoot(s.FootSwitch)
	c.Pull()
}

func (c *Console) configureSound() {
	s := c.settings
	sound := audio.Settings{Input: s.Microphone, Output: s.Speaker, Volume: s.Loudness(), NoiseSuppression: !s.KeepNoise, EchoCancellation: !s.KeepEcho}
	if c.serial.Connected {
		sound.LineIn, sound.LineOut = c.serial.SoundIn, c.serial.SoundOut
	}
	c.Sound.Configure(sound)
	c.Handset.Wire(sound.LineOut != "")
}

// Connect takes the radio on a cable, which goes before a scenario's, or gives it up.
func (c *Console) Connect(s settings.Serial) error {
	own, err := cable.OwnAddress(s.Number)
	if s.Connected && err != nil {
		return err
	}
	config, held := cable.Config{Port: s.Port, Rate: s.Baud, Own: own}, c.Handset.Cable()
	if !slices.Contains(at.Rates, config.Rate) {
		config.Rate = 0
	}
	switch c.serial = s; {
	case s.Connected && (held == nil || held.Config != config):
		c.Handset.Connect(config)
	case !s.Connected && held != nil:
		c.takeOperators()
	}
	c.configureSound()
	c.Pull()
	return nil
}

func (c *Console) watchFoot(port string) {
	if port == c.footPort {
		return
	}
	if c.foot != nil {
		c.foot.Close()
	}
	if c.foot, c.footPort = nil, port; port != "" {
		c.foot = footswitch.Watch(port, func(down bool) { c.Handset.Push(handset.Foot, down) })
	}
}

// FootFault tells why the foot switch cannot be read, if so.
func (c *Console) FootFault() error {
	if c.foot == nil {
		return nil
	}
	return c.foot.Fault()
}

// PluginFault tells why the plug-in did not start, if so.
func (c *Console) PluginFault() error {
	if fault := c.pluginFault.Load(); fault != nil {
		return *fault
	}
	return nil
}

// Follow moves to another source, or to none, and takes the radio that its scenario names for the user.
func (c *Console) Follow(player *workstation.Player) {
	if c.player != nil {
		c.player.Listen(nil)
	}
	if c.player, c.Hold = player, 0; player != nil {
		player.Listen(c.Scanner.Hear)
	}
	if player == nil {
		c.enter(nil)
	} else {
		c.enter(player.Emulation())
	}
}

func (c *Console) enter(e *workstation.Emulation) {
	c.emulation = e
	c.Handset.Guard(c.lesson() != nil && c.lesson().Guest)
	if c.staff(c.lesson()); !c.serial.Connected {
		c.takeOperators()
	}
	c.followSky()
}

func (c *Console) takeOperators() {
	var name string
	if l := c.lesson(); l != nil {
		name = l.Radio
	} else if c.emulation != nil {
		name = c.emulation.Scenario.Operator
	}
	_ = c.Take(name) // a scenario has checked its operator
}

// Take picks up a radio of the emulated network, or with no name puts it down.
func (c *Console) Take(name string) error {
	err := c.Handset.Take(c.emulation, name)
	c.Pull()
	return err
}

// Means returns the plug-in, and the keys that the user holds: those of the settings, and the radio's.
func (c *Console) Means() voice.Means {
	means := voice.Means{Plugin: c.settings.Plugin, Keys: slices.Clone(c.settings.Keys)}
	if spec := c.Radio.Spec; spec != nil && spec.Key != "" {
		means.Keys = append(means.Keys, spec.Key)
	}
	return means
}

// Engaged reports whether the handset has the user's ear.
func (c *Console) Engaged() bool {
	return c.Radio.Pressed || !c.Radio.Ambient && slices.Contains([]mobile.Activity{mobile.Ringing, mobile.InCall, mobile.Talking}, c.Radio.Activity)
}

// Pull brings Radio up to date, and with it who is heard. It suits a few calls a second.
func (c *Console) Pull() {
	if version := c.Book.Version(); version != c.bookVersion {
		c.bookVersion = version
		c.Handset.UseContacts(c.Book.All())
	}
	c.Radio = c.Handset.State()
	if means := c.Means(); !reflect.DeepEqual(&means, c.means) {
		c.means = &means
		c.Earpiece.Use(means)
		c.Loudspeaker.Use(means)
		c.deskSpeaker.Use(means)
	}
	// Someone who holds a radio hears the whole network only on the Monitor.
	_, _, replaying := c.Sound.Replaying()
	on := !c.settings.MonitorSilent && !c.Engaged() && !replaying && (c.Watching || !c.Radio.Held() && c.staffed == nil)
	c.Scanner.Follow(voice.Rules{On: on, Hold: c.Hold, Muted: c.settings.Muted, Priority: c.settings.Priority})
}

// Dial does what keys ask for. A text or a status goes through the outbox like any other.
func (c *Console) Dial(keys string) error {
	command, err := c.Handset.Parse(keys)
	switch to := post.RadioPeer(command.To.Address, command.To.Group, c.Radio.Simulated); {
	case err != nil:
		return err
	case command.Action == dial.Status && command.To.CheckAddress() == nil:
		return c.Post.SendStatus(to, command.Value)
	case command.Action == dial.ShortData && command.To.CheckAddress() == nil:
		return c.Post.SendText(to, command.Data, c.Radio.Encrypt)
	default:
		return c.Handset.Dial(keys)
	}
}

// Close puts the radio down, stores what has come, and releases the devices.
func (c *Console) Close() error {
	c.watchFoot("")
	c.serial.Connected, c.beidou.Connected = false, false
	_ = c.ConfigurePosition(settings.Position{}) // none cannot be wrong
	c.Follow(nil)
	c.stop()
	close(c.plugins)
	c.work.Wait()
	c.Microphone.Close()
	c.Earpiece.Close()
	c.Loudspeaker.Close()
	c.deskSpeaker.Close()
	var unsaved error
	if summary := c.Post.Summary(); len(summary.Unsaved) > 0 {
		unsaved = summary.Fault
	}
	return errors.Join(unsaved, c.Sound.Close())
}
