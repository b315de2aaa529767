// Package programmer is the settings that the user edits, and what is known of an emulated network's radios.
package programmer

import (
	"errors"
	"io/fs"
	"maps"
	"os"
	"path/filepath"

	"pdtdesk/app/internal/workstation"
	"pdtdesk/internal/codeplug"
	"pdtdesk/internal/fault"
	"pdtdesk/internal/sim"
	"pdtdesk/internal/stack/pdt/exchange"
	"pdtdesk/internal/stack/pdt/numbering"
)

const draftName = "programming.toml"

// Radio is what is known of one.
type Radio struct {
	// Held has the sections that have been read from it, and is nil where none has.
	Held codeplug.Sheet
	// Progress is that of the last work on it, if Stage is set.
	exchange.Progress
}

// Bench belongs to one goroutine.
type Bench struct {
	// Sheet is never nil. Version changes whenever it does, or what a radio holds.
	Sheet   codeplug.Sheet
	Version int

	draft     string
	emulation *workstation.Emulation
	radios    map[numbering.Address]Radio
	campaign  *workstation.Campaign
	// pushed is nil while the campaign only reads. Progress is nil until there has been one.
	pushed   codeplug.Sheet
	progress []exchange.Progress
}

// Open takes up the settings that were being edited in a data folder. A file that cannot be read is set aside.
func Open(dir string) (*Bench, error) {
	b := &Bench{Sheet: codeplug.Sheet{}, draft: filepath.Join(dir, draftName)}
	if _, err := os.Stat(b.draft); err != nil {
		return b, nil //nolint:nilerr // nothing was being edited
	}
	sheet, err := codeplug.Load(b.draft)
	if err != nil {
		aside := b.draft + ".damaged"
		return b, errors.Join(fault.New(err, "the settings cannot be read, and are kept as %s: %v", aside, err), os.Rename(b.draft, aside))
	}
	b.Sheet = sheet
	return b, nil
}

// Edit replaces the sheet, and keeps it for the next start.
func (b *Bench) Edit(sheet codeplug.Sheet) error {
	if b.Sheet, b.Version = sheet, b.Version+1; !sheet.Empty() {
		return sheet.Save(b.draft)
	} else if err := os.Remove(b.draft); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return nil
}

// Follow moves to a network, which may be nil, and takes in how the work stands there.
func (b *Bench) Follow(e *workstation.Emulation) error {
	if e != b.emulation {
		b.emulation, b.radios, b.campaign, b.progress, b.Version = e, map[numbering.Address]Radio{}, nil, nil, b.Version+1
	}
	if b.campaign == nil {
		return nil
	}
	b.progress = b.campaign.Progress()
	over := true
	for _, p := range b.progress {
		r := b.radios[p.Radio]
		if p.Stage.Final() && !r.Stage.Final() {
			r.Held, b.Version = b.heldAfter(r.Held, p), b.Version+1
		}
		r.Progress, over = p, over && p.Stage.Final()
		b.radios[p.Radio] = r
	}
	if !over {
		return nil
	}
	b.campaign = nil
	return b.adopt(b.progress[0].Radio)
}

// adopt starts an empty editor from what a radio holds.
func (b *Bench) adopt(radio numbering.Address) error {
	if held := b.radios[radio].Held; len(b.Sheet) == 0 && held != nil {
		return b.Edit(held)
	}
	return nil
}

// heldAfter forgets the sections that were pushed, unless they were read back.
func (b *Bench) heldAfter(before codeplug.Sheet, p exchange.Progress) codeplug.Sheet {
	held, read := codeplug.Sheet{}, codeplug.Sheet{}
	if maps.Copy(held, before); p.Held != nil {
		read = codeplug.SheetOf(&codeplug.Settings{Plug: *p.Held}, false)
	}
	for _, section := range codeplug.Sections {
		switch {
		case len(section.Parts) == 0, b.pushed != nil && !b.pushed.Has(section):
		case p.Held != nil:
			held[section.Key] = read[section.Key]
		case b.pushed != nil:
			delete(held, section.Key)
		}
	}
	if len(held) == 0 {
		return nil
	}
	return held
}

// Radio returns what is known of one.
func (b *Bench) Radio(address numbering.Address) Radio { return b.radios[address] }

// Busy reports whether radios are being written or read.
func (b *Bench) Busy() bool { return b.campaign != nil }

// Progress returns that of the last work, radio by radio.
func (b *Bench) Progress() []exchange.Progress { return b.progress }

// Start writes or reads some radios over the air.
func (b *Bench) Start(p sim.Programming) error {
	campaign, err := b.emulation.Program(p)
	if err != nil {
		return err
	}
	b.campaign, b.pushed = campaign, p.Sheet
	for _, one := range campaign.Progress() {
		b.radios[one.Radio] = Radio{Held: b.radios[one.Radio].Held}
	}
	return b.Follow(b.emulation)
}

// Cancel stops the work. What a radio has had stays written.
func (b *Bench) Cancel() {
	if b.campaign != nil {
		b.campaign.Cancel()
	}
}

// ByCable writes a sheet to a radio, unless that is nil, and reads all of it.
func (b *Bench) ByCable(name string, address numbering.Address, sheet codeplug.Sheet) error {
	settings, err := b.emulation.ByCable(name, sheet)
	if err != nil {
		return err
	}
	b.radios[address], b.Version = Radio{Held: codeplug.SheetOf(&settings, true)}, b.Version+1
	return b.adopt(address)
}
