package workshop

import (
	"cmp"
	"image/color"
	"path/filepath"
	"slices"
	"strconv"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/ui/desk"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/words"
	"pdtdesk/internal/codeplug"
)

// shownFields of a list have columns of their own. The rest share one.
const shownFields = 3

// editor changes the settings, a section at a time.
type editor struct {
	desk  *desk.Desk
	panel fyne.CanvasObject

	// A row of each table is an index: of a section, of a list's row, or of a field.
	sections                 *kit.Table[int]
	tables                   []*kit.Table[int]
	heading                  *kit.Line
	add, edit, remove, leave *widget.Button
	save                     *widget.Button
	buttons                  *fyne.Container

	shown, row, version int
}

func nameOf(n codeplug.Name) string { return words.Either(n.English, n.Chinese) }

func cellText(f *codeplug.Field, value string) string {
	if i := slices.IndexFunc(f.Choices, func(c codeplug.Choice) bool { return c.Value == value }); i >= 0 {
		return nameOf(f.Choices[i].Name)
	}
	return cmp.Or(value, words.Unknown)
}

func indexes(count int) (all []int) {
	for i := range count {
		all = append(all, i)
	}
	return all
}

func keyOfIndex(i int) int64 { return int64(i) }

func newEditor(d *desk.Desk) *editor {
	type column = kit.Column[int]
	e := &editor{desk: d, heading: kit.NewLine("", look.Colours.Muted).Sized(12), row: -1, version: -1}
	e.sections = kit.NewTable(keyOfIndex,
		column{Title: words.T("Section"), Text: func(i int) string { return nameOf(codeplug.Sections[i].Name) }},
		column{Width: 44, Right: true, Text: e.count})
	e.sections.Colour = func(i int) color.Color {
		if !e.sheet().Has(codeplug.Sections[i]) {
			return look.Colours.Muted
		}
		return nil
	}
	e.sections.OnSelected = func(i int) {
		e.shown, e.row, e.version = i, -1, -1
		e.update()
	}
	pages := container.NewStack()
	for _, section := range codeplug.Sections {
		table := kit.NewTable(keyOfIndex, e.columns(section)...)
		table.OnSelected = func(i int) {
			e.row = i
			e.update()
		}
		e.tables, pages.Objects = append(e.tables, table), append(pages.Objects, table)
	}
	e.add, e.edit = widget.NewButton(words.T("Add…"), func() { e.askRow(-1) }), widget.NewButton(words.T("Edit…"), e.editChosen)
	e.remove = widget.NewButton(words.T("Remove"), func() {
		d.Fail(words.T("The settings are unchanged"), e.setRows(slices.Delete(slices.Clone(e.rows()), e.row, e.row+1)))
	})
	e.leave = kit.Tool(words.T("Leave this section out"), nil, func() { e.replace(e.sheet().Without(e.section())) })
	e.buttons = container.NewBorder(nil, nil, container.NewHBox(e.add, e.edit, e.remove), e.leave)
	e.save = kit.Tool(words.T("Save…"), theme.DocumentSaveIcon(), e.askToSave)
	body := container.NewBorder(kit.Padded(2, 4, e.heading), kit.Padded(4, 0, e.buttons), nil, nil, pages)
	e.panel = kit.Panel(kit.Title(words.T("Radio settings")), kit.Columns([]float32{29, 71}, e.sections, body),
		kit.Tool(words.T("Start afresh"), theme.ContentClearIcon(), func() { e.askToReplace(codeplug.Sheet{}) }), kit.Tool(words.T("Open…"), theme.FolderOpenIcon(), e.askToOpen), e.save)
	return e
}

func (e *editor) sheet() codeplug.Sheet      { return e.desk.Programmer.Sheet }
func (e *editor) section() *codeplug.Section { return codeplug.Sections[e.shown] }
func (e *editor) rows() []codeplug.Row       { return e.sheet()[e.section().Key] }

func (e *editor) count(i int) string {
	switch section := codeplug.Sections[i]; {
	case !e.sheet().Has(section):
		return words.Unknown
	case section.List:
		return strconv.Itoa(len(e.sheet()[section.Key]))
	default:
		return "•"
	}
}

// columns may be asked for a row that an edit has just removed, until the next update.
func (e *editor) columns(s *codeplug.Section) (all []kit.Column[int]) {
	cell := func(row, field int) string {
		if rows := e.sheet()[s.Key]; row < len(rows) {
			return rows[row][field]
		}
		return ""
	}
	if !s.List {
		return []kit.Column[int]{
			{Title: words.T("Name"), Width: 190, Text: func(i int) string { return nameOf(s.Fields[i].Name) }},
			{Title: words.T("Value"), Text: func(i int) string { return cellText(&s.Fields[i], cell(0, i)) }},
			{Title: words.T("In the file"), Width: 170, Colour: kit.Muted[int], Text: func(i int) string { return cmp.Or(s.Fields[i].Key, s.Key) }},
		}
	}
	for i := range s.Fields[:min(len(s.Fields), shownFields)] {
		column := kit.Column[int]{Title: nameOf(s.Fields[i].Name), Text: func(row int) string { return cellText(&s.Fields[i], cell(row, i)) }}
		if i < len(s.Fields)-1 {
			column.Width = [...]float32{104, 130, 136}[i]
		}
		all = append(all, column)
	}
	if len(s.Fields) <= shownFields {
		return all
	}
	return append(all, kit.Column[int]{Title: words.T("Options"), Colour: kit.Muted[int], Text: func(row int) string {
		var set []string
		for i, f := range s.Fields {
			if value := cell(row, i); i >= shownFields && value == "true" {
				set = append(set, nameOf(f.Name))
			} else if i >= shownFields && value != f.Choices[0].Value {
				set = append(set, nameOf(f.Name)+" "+cellText(&f, value))
			}
		}
		return words.Join(set...)
	}})
}

func (e *editor) update() {
	s, has := e.section(), e.sheet().Has(e.section())
	if version := e.desk.Programmer.Version; version != e.version {
		e.version = version
		e.sections.SetRows(indexes(len(codeplug.Sections)), "")
		e.sections.Select(int64(e.shown))
		count, empty := len(e.rows()), words.T("The list is empty, and a push empties the radio's.")
		if has && !s.List {
			count = len(s.Fields)
		} else if !has {
			empty = words.T("Left out: a radio keeps what it has.")
		}
		if e.row >= count || e.row < 0 {
			e.row = -1
			e.tables[e.shown].Unselect()
		}
		for i, table := range e.tables {
			kit.ShowIf(i == e.shown, table)
		}
		e.tables[e.shown].SetRows(indexes(count), empty)
	}
	way := words.T("over the air or by cable")
	if len(s.Parts) == 0 {
		way = words.T("by cable only")
	}
	if key := map[bool]string{true: s.Key + "_N", false: s.Key}[s.List]; !s.Flat {
		way = words.Join(key, way)
	}
	e.heading.SetText(words.Join(nameOf(s.Name), way))
	if kit.ShowIf(s.List, e.add, e.remove) {
		e.buttons.Refresh()
	}
	kit.EnableIf(e.row >= 0, e.remove)
	kit.EnableIf(e.row >= 0 || !s.List, e.edit)
	kit.EnableIf(has, e.leave)
	kit.EnableIf(!e.sheet().Empty(), e.save)
}

func (e *editor) replace(sheet codeplug.Sheet) {
	e.desk.Fail(words.T("The settings cannot be saved"), e.desk.Programmer.Edit(sheet))
	e.update()
}

func (e *editor) setRows(rows []codeplug.Row) error {
	sheet, err := e.sheet().With(e.section(), rows)
	if err == nil {
		e.replace(sheet)
	}
	return err
}

func (e *editor) editChosen() {
	if e.section().List {
		e.askRow(e.row)
	} else {
		e.askRow(len(e.rows()) - 1)
	}
}

// askRow edits a row, or with -1 adds one.
func (e *editor) askRow(index int) {
	s, rows := e.section(), slices.Clone(e.rows())
	if index < 0 {
		index, rows = len(rows), append(rows, s.Blank())
	}
	var items []*widget.FormItem
	var values []func() string
	for i, field := range s.Fields {
		control, value := controlFor(field, rows[index][i], len(s.Parts) == 0)
		items, values = append(items, widget.NewFormItem(nameOf(field.Name), control)), append(values, value)
	}
	explanation := words.T("Nothing reaches a radio until you push it.")
	if len(s.Parts) == 0 {
		explanation = words.T("Only a cable writes these. What is left empty stays as the radio has it.")
	}
	kit.Ask(e.desk.Window, nameOf(s.Name), explanation, words.T("Apply"), items, func() error {
		rows[index] = nil
		for _, value := range values {
			rows[index] = append(rows[index], value())
		}
		return e.setRows(rows)
	})
}

func controlFor(field codeplug.Field, value string, optional bool) (control fyne.CanvasObject, read func() string) {
	if field.Choices == nil {
		entry := kit.NewEntry(value, nameOf(field.Hint))
		return entry, func() string { return entry.Text }
	}
	choices, list := field.Choices, &widget.Select{}
	if optional {
		choices = append([]codeplug.Choice{{Name: codeplug.Name{English: words.T("As the radio has it")}}}, choices...)
	}
	for _, c := range choices {
		if list.Options = append(list.Options, nameOf(c.Name)); c.Value == value || list.Selected == "" {
			list.Selected = nameOf(c.Name)
		}
	}
	return list, func() string { return choices[list.SelectedIndex()].Value }
}

// askToReplace asks only where something would be lost.
func (e *editor) askToReplace(sheet codeplug.Sheet) {
	if e.sheet().Empty() || e.sheet().Text() == sheet.Text() {
		e.replace(sheet)
		return
	}
	kit.Ask(e.desk.Window, words.T("Replace the settings in the editor?"), words.T("Save them as a file first, if you want to keep them."), words.T("Replace"), nil, func() error {
		e.replace(sheet)
		return nil
	})
}

func (e *editor) askToOpen() {
	d := e.desk
	entry := kit.NewPathEntry(d.Window, "", words.T("A file of radio settings"), filepath.Dir(d.Suggest("", "")))
	kit.Ask(d.Window, words.T("Open radio settings"), words.T("They take the place of those in the editor."), words.T("Open"), []*widget.FormItem{widget.NewFormItem(words.T("File"), entry)}, func() error {
		sheet, err := codeplug.Load(kit.PathOf(entry))
		if err == nil {
			e.replace(sheet)
		}
		return err
	})
}

func (e *editor) askToSave() {
	d := e.desk
	d.AskExport(words.T("Save the radio settings"), words.T("A TOML file under the names of GA/T 1366 annex A, which any text editor opens."),
		words.T("The settings cannot be saved"), d.Suggest("radio", ".toml"), codeplug.CheckName, e.sheet().Save)
}
