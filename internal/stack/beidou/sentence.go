package beidou

import (
	"errors"
	"reflect"
	"regexp"
	"slices"
	"strings"

	"pdtdesk/internal/fault"
)

// Sentence is a pointer to one of this package's. Each states its layout once, for every dialect.
type Sentence interface{ layout(*fields) }

// form is a sentence under one name in one dialect. With no dialect it is the same in all.
type form struct {
	name    string
	dialect Dialect
	like    Sentence
}

// forms is in the order in which they are tried. The first of a sentence and a dialect is the one that is written.
var forms = []form{
	{"CCTCQ", Module, &Request{}}, {"CCTCQ", Standard, &Request{}}, {"BDTCQ", Module, &Request{}}, {"CCTXA", BD2, &Request{}},
	{"BDTCI", Standard, &Delivery{}}, {"BDTCI", Module, &Delivery{}}, {"BDTXR", BD2, &Delivery{}},
	{"BDFKZ", Standard, &Feedback{}}, {"BDFKI", Module, &Feedback{}}, {"BDFKI", BD2, &Feedback{}},
	{"BDPWI", Standard, &Beams{}}, {"BDPWI", Module, &Beams{}}, {"BDBSI", BD2, &Beams{}},
	{"CCPWS", Standard, &BeamOutput{}}, {"CCRMO", Module, &BeamOutput{}}, {"CCRMO", BD2, &BeamOutput{}},
	{"CCICR", Module, &CardQuery{}}, {"CCICA", BD2, &CardQuery{}}, {"BDICP", Module, &Card{}}, {"BDICI", BD2, &Card{}},

	{"BDEPI", Standard, &Report{}}, {"BDSHZ", Standard, &Located{}}, {"BDSAK", Standard, &Receipts{}}, {"BDACK", Standard, &Acknowledgement{}},
	{"BDTCK", Standard, &Confirmation{}}, {"BDICZ", Standard, &Subordinates{}}, {"CCEPQ", Standard, &ReportRequest{}},
	{"CCPSQ", Standard, &PositionQuery{}}, {"CCRTQ", Standard, &ReceiptQuery{}}, {"CCOFQ", Standard, &PowerReport{}}, {"CCKSQ", Standard, &Silence{}},

	{"PPDTQ", "", &WhoIsThere{}}, {"PPDTA", "", &Emulated{}}, {"GNGGA", "", &Fix{}},
}

var (
	address = regexp.MustCompile(`^([A-Z][A-Z0-9]{4}|P[A-Z0-9]{3,14})$`)
	// navigation is NMEA's sentences, which a BeiDou receiver sends under the talker BD too.
	navigation = regexp.MustCompile(`^(?:P.*|G[A-Z]...|QZ...|BD(?:GGA|GNS|RMC|GLL|GSA|GSV|GST|GBS|GRS|VTG|ZDA|DTM|DHV|TXT))$`)
)

// parse returns the first reading that fits. Where none does, the error is that of the one that got furthest.
func parse(name string, list []string, prefer Dialect) (Sentence, Dialect, error) {
	if !address.MatchString(name) {
		return nil, "", fault.New(ErrFormat, "%.20q is not the name of a sentence", name)
	}
	var fitting []form
	if formatter := name[2:]; navigation.MatchString(name) && name[0] != 'P' && slices.Contains([]string{"GGA", "GNS", "RMC", "GLL"}, formatter) {
		fitting = []form{{like: &Fix{formatter: formatter}}}
	} else {
		for _, one := range forms {
			if one.name == name && one.dialect == prefer {
				fitting = slices.Insert(fitting, 0, one)
			} else if one.name == name {
				fitting = append(fitting, one)
			}
		}
	}
	switch {
	case len(fitting) > 0:
	case navigation.MatchString(name) || !strings.HasPrefix(name, "BD") && !strings.HasPrefix(name, "CC"):
		fitting = []form{{like: &Other{}}}
	case prefer == BD2:
		fitting = []form{{dialect: BD2, like: &Other{}}}
	default:
		fitting = []form{{dialect: Module, like: &Other{}}}
	}
	var best *fields
	var sentence Sentence
	for _, one := range fitting {
		f, s := &fields{dialect: one.dialect, list: list}, clone(one.like)
		if s.layout(f); f.left() > 0 {
			f.fail(fault.New(ErrFormat, "the sentence has too many fields"))
		}
		if f.err == nil {
			return s, f.dialect, nil
		} else if best == nil || errors.Is(f.err, ErrLength) || f.failedAt > best.failedAt && !errors.Is(best.err, ErrLength) {
			best, sentence = f, s
		}
	}
	if !errors.Is(best.err, ErrLength) {
		sentence = nil
	}
	return sentence, best.dialect, best.err
}

// clone is shallow, which is enough: a layout replaces what a sentence points to, and never changes it.
func clone(s Sentence) Sentence {
	copied := reflect.New(reflect.TypeOf(s).Elem())
	copied.Elem().Set(reflect.ValueOf(s).Elem())
	return copied.Interface().(Sentence)
}

// NameOf returns a sentence's name in a dialect, such as CCTCQ, or "" where that lacks it.
func NameOf(s Sentence, dialect Dialect) string {
	for _, one := range forms {
		if reflect.TypeOf(one.like) == reflect.TypeOf(s) && (one.dialect == dialect || one.dialect == "") {
			return one.name
		}
	}
	return ""
}

// Write returns a sentence's bytes in a dialect, with its checksum and its line's end.
func Write(s Sentence, dialect Dialect) (string, error) {
	name, f := NameOf(s, dialect), &fields{dialect: dialect, writing: true}
	if name == "" {
		return "", fault.New(ErrUnsendable, "a terminal of this dialect has no sentence for that")
	} else if navigation.MatchString(name) {
		f.dialect = ""
	}
	if clone(s).layout(f); f.err != nil {
		return "", f.err
	}
	return frame(name, f.list), nil
}
