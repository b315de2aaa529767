// Package desk is what the screens share: the window, the settings, the log and the open source.
// All of it belongs to Fyne's goroutine.
package desk

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"sync"
	"time"

	"fyne.io/fyne/v2"

	"pdtdesk/app/internal/book"
	"pdtdesk/app/internal/console"
	"pdtdesk/app/internal/options"
	"pdtdesk/app/internal/post"
	"pdtdesk/app/internal/programmer"
	"pdtdesk/app/internal/settings"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/words"
	"pdtdesk/app/internal/workstation"
	"pdtdesk/internal/audio"
	"pdtdesk/internal/storage"
)

// Screen is one entry of the navigation.
type Screen interface {
	Content() fyne.CanvasObject
	// Update is called a few times a second while the screen is on show.
	Update()
}

// Animated is a screen with moving plots. It is given every frame, on show or not.
type Animated interface {
	Draw(frame *workstation.Frame)
}

// Visited is a screen that acts when it comes on show.
type Visited interface {
	Enter()
}

// Left is a screen that acts when another comes on show.
type Left interface {
	Leave()
}

// Keyed is a screen that takes the keys that no widget has a use for. Space is PTT there.
type Keyed interface {
	TypedRune(rune)
	TypedKey(fyne.KeyName)
}

// Addressed is a screen that others send the user to, with the keys of a party or the name of a page.
type Addressed interface {
	Address(keys string)
}

// Desk is the state of the window.
type Desk struct {
	Window   fyne.Window
	DataDir  string
	Settings settings.Settings
	// Flags are the command line's. A profile or a plan there overrides the settings.
	Flags options.Source
	// Log is nil where LogFault says why.
	Log        *storage.DB
	LogFault   error
	Book       *book.Book
	Console    *console.Console
	Programmer *programmer.Bench
	// Drafts are the texts that are being written. They outlast a change of language or theme.
	Drafts map[post.Peer]string
	// Newcomer is set at a first start, until a way in is chosen.
	Newcomer bool
	// Kept holds, by its name, whatever else a screen needs to outlast one.
	Kept map[string]any

	// Player is nil with no source. State is never nil.
	Player *workstation.Player
	State  *workstation.State
	Class  Class
	// Opening names the source that is being opened.
	Opening string

	// TunedHz is where the plots look, if Tuned is set.
	TunedHz     float64
	Tuned       bool
	tunedByUser bool

	// Restyle makes the screens again from the settings.
	Restyle func()
	// Visit shows a screen by its name. One that is Addressed is given the keys, if there are any.
	Visit func(screen, keys string)
	// Context ends when the window closes.
	Context context.Context

	stop    context.CancelFunc
	posting sync.Mutex
	posted  []func()

	cast   *words.Cast
	castOf *workstation.Emulation
	castIn string

	directory directory

	notice      string
	noticeUntil time.Time
	work        sync.WaitGroup
	// opened hands over the player that was last opened.
	opened chan *workstation.Player
}

// New opens a data folder. What fails there is told in the window, which works without it.
func New(window fyne.Window, dataDir string, flags options.Source, sound audio.System) *Desk {
	d := &Desk{Window: window, DataDir: dataDir, Flags: flags, State: &workstation.State{}, Drafts: map[post.Peer]string{}, Kept: map[string]any{}}
	d.Context, d.stop = context.WithCancel(context.Background())
	d.Log, d.LogFault = storage.Open(filepath.Join(dataDir, options.LogFile))
	var err error
	d.Settings, err = settings.Load(dataDir)
	d.Post(func() { d.Fail(words.T("The default settings are in use"), err) })
	var bookErr error
	d.Book, bookErr = book.Open(d.Log)
	d.Post(func() { d.Fail(words.T("The contacts cannot be read"), bookErr) })
	d.Console = console.Open(sound, d.Log, d.Book, d.Settings.Sound)
	cableErr := d.Console.Connect(d.Settings.Serial)
	d.Settings.Serial.Connected = d.Settings.Serial.Connected && cableErr == nil
	d.Post(func() { d.Fail(words.T("The radio cannot be connected"), cableErr) })
	d.Console.ConfigureBeiDou(d.Settings.BeiDou)
	placeErr := d.Console.ConfigurePosition(d.Settings.Position)
	d.Post(func() { d.Fail(words.T("My position"), placeErr) })
	var draftErr error
	d.Programmer, draftErr = programmer.Open(dataDir)
	d.Post(func() { d.Fail(words.T("Radio settings"), draftErr) })
	return d
}

// Post may be called from any goroutine. The function runs among the screens, unless they have closed.
func (d *Desk) Post(f func()) {
	d.posting.Lock()
	defer d.posting.Unlock()
	d.posted = append(d.posted, f)
}

// RunPosted runs what is waiting, and reports whether anything was.
func (d *Desk) RunPosted() bool {
	d.posting.Lock()
	posted := d.posted
	d.posted = nil
	d.posting.Unlock()
	for _, f := range posted {
		f()
	}
	return len(posted) > 0
}

// Go does slow work away from the screens, and then runs what it returns among them.
func (d *Desk) Go(work func() (then func())) {
	d.work.Go(func() { d.Post(work()) })
}

// Notify puts a message in the status bar for a while.
func (d *Desk) Notify(message string) {
	d.notice, d.noticeUntil = message, time.Now().Add(12*time.Second)
}

// Notice returns the message for the status bar, or "".
func (d *Desk) Notice() string {
	if time.Now().After(d.noticeUntil) {
		return ""
	}
	return d.notice
}

// Fail shows an error, if there is one.
func (d *Desk) Fail(title string, err error) {
	if err != nil {
		kit.Tell(d.Window, title, kit.Sentence(words.Error(err)))
	}
}

// SaveSettings stores the settings, and applies those of sound.
func (d *Desk) SaveSettings() {
	d.Console.Configure(d.Settings.Sound)
	d.Fail(words.T("The settings cannot be saved"), d.Settings.Save(d.DataDir))
}

// Suggest returns a path for a file that the user will take away.
func (d *Desk) Suggest(name, ending string) string {
	folder, err := os.UserHomeDir()
	if documents := filepath.Join(folder, "Documents"); err != nil {
		folder = d.DataDir
	} else if _, err := os.Stat(documents); err == nil {
		folder = documents
	}
	return filepath.Join(folder, name+time.Now().Format("-20060102-150405")+ending)
}

// Close ends all work and closes the log. Fyne's goroutine need not be running.
func (d *Desk) Close() (err error) {
	d.stop()
	d.work.Wait()
	select {
	case late := <-d.opened:
		err = late.Close()
	default:
	}
	if err = errors.Join(err, d.Console.Close()); d.Player != nil {
		err = errors.Join(err, d.Player.Close())
	}
	if d.Log != nil {
		err = errors.Join(err, d.Log.Close())
	}
	return err
}
