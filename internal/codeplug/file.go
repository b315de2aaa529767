package codeplug

import (
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/pelletier/go-toml/v2"

	"pdtdesk/internal/fault"
	"pdtdesk/internal/textfile"
)

// maxBytes is several times what the fullest radio holds.
const maxBytes = 4 << 20

var numbered = regexp.MustCompile(`^(.+)_(\d{1,6})$`)

// Load reads a file of settings.
func Load(path string) (Sheet, error) {
	text, err := textfile.ReadTOML(path)
	if err != nil {
		return nil, err
	}
	sheet, err := Parse(text)
	if err != nil {
		return nil, fault.New(err, "%s: %v", path, err)
	}
	return sheet, nil
}

// Parse reads settings as TOML. Keys may be in any case.
func Parse(text string) (Sheet, error) {
	if len(text) > maxBytes {
		return nil, fault.New(ErrSettings, "radio settings take %d MB at most", maxBytes>>20)
	}
	var values map[string]any
	if err := toml.Unmarshal([]byte(text), &values); err != nil {
		if placed, ok := errors.AsType[*toml.DecodeError](err); ok {
			line, _ := placed.Position()
			return nil, fault.New(ErrSettings, "line %d: %v", line, err)
		}
		return nil, fault.New(ErrSettings, "%v", err)
	}
	p := parser{sheet: Sheet{}, lists: map[*Section]map[int]Row{}, seen: map[string]bool{}}
	for _, key := range slices.Sorted(maps.Keys(values)) {
		if err := p.take(strings.ToUpper(key), values[key]); err != nil {
			return nil, err
		}
	}
	if len(values) == 0 {
		return nil, fault.New(ErrSettings, "there are no radio settings in it")
	}
	return p.finish()
}

type parser struct {
	sheet Sheet
	lists map[*Section]map[int]Row
	seen  map[string]bool
}

func (p *parser) take(key string, value any) (err error) {
	base, number := key, -1
	if parts := numbered.FindStringSubmatch(key); parts != nil {
		base = parts[1]
		number, _ = strconv.Atoi(parts[2]) // the pattern takes only digits
	}
	id := fmt.Sprint(base, " ", number)
	if p.seen[id] {
		return fault.New(ErrSettings, "%s is there twice", key)
	}
	p.seen[id] = true
	for _, s := range Sections {
		switch field := s.field(key); {
		case s.Flat && field >= 0:
			if !p.sheet.Has(s) {
				p.sheet[s.Key] = []Row{s.Blank()}
			}
			p.sheet[s.Key][0][field], err = cell(key, value)
		case s.Flat || s.Key != base:
			continue
		case s.List && number < 0:
			if list, ok := value.([]any); !ok || len(list) > 0 {
				return fault.New(ErrSettings, "number each entry, as in %s_1; %s = [] empties the list", key, key)
			}
			p.sheet[s.Key] = nil
		case s.List:
			if p.lists[s] == nil {
				p.lists[s] = map[int]Row{}
			}
			p.lists[s][number], err = s.row(key, value)
		case number < 0:
			p.sheet[s.Key] = make([]Row, 1)
			p.sheet[s.Key][0], err = s.row(key, value)
		default:
			continue
		}
		return err
	}
	return fault.New(ErrSettings, "a radio has no setting %.60s", key)
}

func (s *Section) field(key string) int {
	return slices.IndexFunc(s.Fields, func(f Field) bool { return f.Key != "" && strings.EqualFold(f.Key, key) })
}

func (s *Section) row(key string, value any) (row Row, err error) {
	row = make(Row, len(s.Fields))
	if s.Fields[0].Key == "" {
		row[0], err = cell(key, value)
		return row, err
	}
	table, ok := value.(map[string]any)
	if !ok {
		return nil, fault.New(ErrSettings, "%s is a table, which starts with [%s]", key, key)
	}
	for _, name := range slices.Sorted(maps.Keys(table)) {
		field := s.field(name)
		if field < 0 {
			return nil, fault.New(ErrSettings, "a radio has no setting %.60s", key+" "+name)
		} else if row[field] != "" {
			return nil, fault.New(ErrSettings, "%s is there twice", key+" "+s.Fields[field].Key)
		} else if row[field], err = cell(key+" "+name, table[name]); err != nil {
			return nil, err
		}
	}
	return row, nil
}

func cell(key string, value any) (string, error) {
	switch value := value.(type) {
	case string, int64, bool:
		return fmt.Sprint(value), nil
	case []any:
		texts := make([]string, len(value))
		for i, one := range value {
			texts[i] = fmt.Sprint(one)
		}
		return strings.Join(texts, ", "), nil
	default:
		return "", fault.New(ErrSettings, "%s takes text, a whole number, true or false", key)
	}
}

func (p *parser) finish() (Sheet, error) {
	numbers := map[string][]int{}
	for s, rows := range p.lists {
		numbers[s.Key] = slices.Sorted(maps.Keys(rows))
		for _, number := range numbers[s.Key] {
			p.sheet[s.Key] = append(p.sheet[s.Key], rows[number])
		}
	}
	if _, err := p.sheet.over(Settings{}, numbers); err != nil {
		return nil, err
	}
	return p.sheet.Tidy()
}

// Text returns the sheet as Parse reads it.
func (h Sheet) Text() string {
	// TOML needs the keys that stand alone to come before any table.
	var alone, tables strings.Builder
	for _, s := range Sections {
		if h.Has(s) && len(h[s.Key]) == 0 {
			fmt.Fprintf(&alone, "%s = []\n", s.Key)
		}
		for i, row := range h[s.Key] {
			out := &alone
			if !s.Flat && s.Fields[0].Key != "" {
				out = &tables
				fmt.Fprintf(out, "\n[%s]\n", s.rowKey(i+1))
			}
			for j, field := range s.Fields {
				if key := field.Key; row[j] != "" && key == "" {
					fmt.Fprintf(out, "%s = %s\n", s.rowKey(i+1), field.literal(row[j]))
				} else if row[j] != "" {
					fmt.Fprintf(out, "%s = %s\n", key, field.literal(row[j]))
				}
			}
		}
	}
	return "# Radio settings, under the names of GA/T 1366 annex A. What is left out stays as the radio has it.\n" + alone.String() + tables.String()
}

func (f *Field) literal(value string) string {
	if f.Numeric || slices.Equal(f.Choices, yesNo) {
		return value
	}
	return `"` + strings.NewReplacer(`\`, `\\`, `"`, `\"`).Replace(value) + `"`
}

// CheckName refuses a path that does not end as a file of settings does.
func CheckName(path string) error {
	if !strings.EqualFold(filepath.Ext(path), ".toml") {
		return fault.New(ErrSettings, "%s must end in .toml", path)
	}
	return nil
}

// Save writes the sheet to a file.
func (h Sheet) Save(path string) error {
	return textfile.Replace(path, func(file *os.File) error {
		_, err := file.WriteString(h.Text())
		return err
	})
}
