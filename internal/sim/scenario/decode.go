package scenario

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/pelletier/go-toml/v2"
	"github.com/pelletier/go-toml/v2/unstable"

	"pdtdesk/internal/fault"
)

// ErrScenario means that a scenario is wrong.
var ErrScenario = errors.New("bad scenario")

// origin is where a table and its keys stand in the file.
type origin struct {
	line int
	keys map[string]int
}

func (o *origin) source() *origin { return o }

// Line returns the line on which the table starts.
func (o *origin) Line() int { return o.line }

// blame puts the line of a key before an error.
func (o *origin) blame(key string, err error) error {
	line, given := o.keys[key]
	if !given {
		line = o.line
	}
	if err == nil || line == 0 {
		return err
	}
	return onLine(line, err)
}

func onLine(line int, err error) error { return fault.New(ErrScenario, "line %d: %v", line, err) }

// lines maps a path, such as /radios/2/name, to its line.
type lines map[string]int

// findLines walks a document that is known to be valid. The library that reads its values keeps no places.
func findLines(text []byte) lines {
	var p unstable.Parser
	found, counts, table := lines{}, map[string]int{}, ""
	line, counted := 1, uint32(0)
	note := func(path string, at unstable.Range) {
		if at.Offset > counted {
			line, counted = line+bytes.Count(text[counted:at.Offset], []byte("\n")), at.Offset
		}
		if _, known := found[path]; !known {
			found[path] = line
		}
	}
	extend := func(path string, node *unstable.Node) string {
		for keys := node.Key(); keys.Next(); {
			if count := counts[path]; count > 0 {
				path += "/" + strconv.Itoa(count-1)
			}
			path += "/" + string(keys.Node().Data)
			note(path, keys.Node().Raw)
		}
		return path
	}
	var walk func(path string, node *unstable.Node)
	walk = func(path string, node *unstable.Node) {
		note(path, node.Raw)
		for i, children := 0, node.Children(); children.Next(); i++ {
			if child := children.Node(); node.Kind == unstable.InlineTable {
				walk(extend(path, child), child.Value())
			} else {
				walk(path+"/"+strconv.Itoa(i), child)
			}
		}
	}
	for p.Reset(text); p.NextExpression(); {
		switch node := p.Expression(); node.Kind {
		case unstable.KeyValue:
			walk(extend(table, node), node.Value())
		case unstable.Table:
			table = extend("", node)
		case unstable.ArrayTable:
			list := extend("", node)
			table = list + "/" + strconv.Itoa(counts[list])
			found[table] = line
			counts[list]++
		}
	}
	return found
}

// document is a parsed file.
type document struct {
	values map[string]any
	lines  lines
}

func parse(text string) (d document, err error) {
	if len(text) > maxBytes {
		return d, fault.New(ErrScenario, "it is over the limit of %d MB", maxBytes>>20)
	}
	if err := toml.Unmarshal([]byte(text), &d.values); err != nil {
		explained := fault.New(ErrScenario, "it is not TOML: %s", strings.TrimPrefix(err.Error(), "toml: "))
		var placed *toml.DecodeError
		if !errors.As(err, &placed) {
			return d, explained
		}
		line, _ := placed.Position()
		if all := strings.Split(text, "\n"); line <= len(all) && strings.ContainsAny(all[line-1], "“”，＝［］｛｝\u00a0\u3000") {
			explained = fault.New(ErrScenario, "%v; outside text, quotes, commas and spaces must be the plain ones", explained)
		}
		return d, onLine(line, explained)
	}
	d.lines = findLines([]byte(text))
	return d, nil
}

// fields returns a struct's fields by their keys.
func fields(v reflect.Value) map[string]reflect.Value {
	byKey := map[string]reflect.Value{}
	for _, field := range reflect.VisibleFields(v.Type()) {
		if key := field.Tag.Get("toml"); key != "" {
			byKey[key] = v.FieldByIndex(field.Index)
		}
	}
	return byKey
}

// fold forgives letter case, and - for _.
func fold(key string) string {
	return strings.ReplaceAll(strings.ToLower(strings.TrimSpace(key)), "-", "_")
}

func (d *document) decodeTable(path string, table map[string]any, into reflect.Value) error {
	known, source := fields(into), into.Addr().Interface().(interface{ source() *origin }).source()
	*source = origin{d.lines[path], map[string]int{}}
	keys := slices.Sorted(maps.Keys(table))
	slices.SortStableFunc(keys, func(a, b string) int { return d.lines[path+"/"+a] - d.lines[path+"/"+b] })
	for _, key := range keys {
		line := d.lines[path+"/"+key]
		field, ok := known[fold(key)]
		if !ok {
			return onLine(line, misplaced(key, slices.Sorted(maps.Keys(known))))
		} else if _, twice := source.keys[fold(key)]; twice {
			return onLine(line, fault.New(ErrScenario, "%s is given twice", key))
		}
		source.keys[fold(key)] = line
		if err := d.decode(path+"/"+key, key, table[key], field); err != nil {
			return err
		}
	}
	return nil
}

func misplaced(key string, known []string) error {
	if _, top := fields(reflect.ValueOf(Scenario{}))[fold(key)]; top && !slices.Contains(known, "title") {
		return fault.New(ErrScenario, "%s belongs above the first [heading] of the file", key)
	}
	return fault.New(ErrScenario, "there is no key %.40q here; %v", key, suggest(key, known))
}

func (d *document) decode(path, key string, value any, into reflect.Value) error {
	wrong := func(wanted error) error {
		return onLine(d.lines[path], fault.New(ErrScenario, "%s cannot be %.40s; %v", key, fmt.Sprintf("%#v", shown(value)), wanted))
	}
	list, isList := value.([]any)
	switch into.Kind() {
	case reflect.Pointer:
		into.Set(reflect.New(into.Type().Elem()))
		return d.decode(path, key, value, into.Elem())
	case reflect.Struct:
		table, ok := value.(map[string]any)
		if !ok {
			return wrong(fault.New(ErrScenario, "write a table, such as { name = \"x\" }"))
		}
		return d.decodeTable(path, table, into)
	case reflect.Array:
		if len(list) != into.Len() {
			return wrong(fault.New(ErrScenario, "write two numbers, such as [3, -1.5]"))
		}
		return cmp.Or(d.decode(path, key, list[0], into.Index(0)), d.decode(path, key, list[1], into.Index(1)))
	case reflect.Slice:
		if !isList {
			return d.decodeList([]string{path}, key, []any{value}, into)
		}
		paths := make([]string, len(list))
		for i := range list {
			paths[i] = path + "/" + strconv.Itoa(i)
		}
		return d.decodeList(paths, key, list, into)
	}
	if wanted := setScalar(value, into); wanted != nil {
		return wrong(wanted)
	}
	return nil
}

type plain string

func (p plain) GoString() string { return string(p) }

func shown(value any) any {
	switch value.(type) {
	case string:
		return value
	case []any:
		return plain("[…]")
	case map[string]any:
		return plain("{…}")
	default:
		return plain(fmt.Sprint(value))
	}
}

// decodeList replaces a list, unless its tables have names: then each changes the inherited one
// of its name, or is added.
func (d *document) decodeList(paths []string, key string, list []any, into reflect.Value) error {
	inherited := map[string]int{}
	if item := into.Type().Elem(); item.Kind() != reflect.Struct || !fields(reflect.New(item).Elem())["name"].IsValid() {
		into.SetZero()
	}
	for i := range into.Len() {
		inherited[nameKey(fields(into.Index(i))["name"].String())] = i
	}
	for i, value := range list {
		table, _ := value.(map[string]any)
		name := ""
		for key, value := range table {
			if text, ok := value.(string); ok && fold(key) == "name" {
				name = text
			}
		}
		index, known := inherited[nameKey(name)]
		if delete(inherited, nameKey(name)); !known {
			item := reflect.New(into.Type().Elem())
			if fresh, ok := item.Interface().(interface{ setDefaults() }); ok {
				fresh.setDefaults()
			}
			index = into.Len()
			into.Set(reflect.Append(into, item.Elem()))
		}
		if err := d.decode(paths[i], key, value, into.Index(index)); err != nil {
			return err
		}
	}
	return nil
}

// setScalar returns what is wanted, where the value will not do.
func setScalar(value any, into reflect.Value) error {
	number, isNumber := value.(float64)
	whole, isWhole := value.(int64)
	if isWhole {
		number, isNumber = float64(whole), true
	}
	text, isText := value.(string)
	switch flag, isFlag := value.(bool); {
	case into.Type() == reflect.TypeFor[time.Duration]():
		if length, err := time.ParseDuration(text); err == nil {
			number, isNumber = length.Seconds(), true
		}
		if !isNumber || !(number >= 0 && number <= MaxTime.Seconds()) {
			return fault.New(ErrScenario, "write seconds, from 0 to a week")
		}
		into.SetInt(int64(math.Round(number * float64(time.Second))))
	case into.Kind() == reflect.String && isWhole:
		into.SetString(strconv.FormatInt(whole, 10))
	case into.Kind() == reflect.String:
		if into.SetString(text); !isText {
			return fault.New(ErrScenario, "write text in quotes")
		}
	case into.Kind() == reflect.Bool:
		if into.SetBool(flag); !isFlag {
			return fault.New(ErrScenario, "write true or false")
		}
	case into.CanFloat():
		if into.SetFloat(number); !isNumber || math.IsNaN(number) || math.IsInf(number, 0) {
			return fault.New(ErrScenario, "write a number")
		}
	case !isWhole || into.CanUint() && (whole < 0 || into.OverflowUint(uint64(whole))) || math.Abs(number) > math.MaxInt32:
		return fault.New(ErrScenario, "write a small whole number")
	case into.CanUint():
		into.SetUint(uint64(whole))
	default:
		into.SetInt(whole)
	}
	return nil
}
