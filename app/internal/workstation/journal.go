package workstation

import (
	"slices"
	"time"

	"pdtdesk/app/internal/report"
	"pdtdesk/internal/stack/pdt/monitor"
)

// maxLines bounds each list on screen. The log keeps the rest.
const maxLines = 3000

// Line is an event in a list.
type Line struct {
	// ID is the same in every list, and never used twice by one player.
	ID     int
	Event  monitor.Event
	Record *report.Record
	// Repeats is 1 for an event heard once.
	Repeats int
}

// Lists holds the latest events, oldest first.
type Lists struct {
	// Traffic is the finished calls, the messages and the positions.
	Traffic []Line
	// Signalling counts a repeated PDU on its first line. Everything gives each a line.
	Signalling, Everything []Line
}

// journal keeps the lists.
type journal struct {
	Lists
	repeats Repeats[int]
	lastID  int
}

func appendLine(lines []Line, line Line) []Line {
	if len(lines) >= maxLines {
		lines = slices.Delete(lines, 0, maxLines/10)
	}
	return append(lines, line)
}

func (j *journal) add(event monitor.Event, record *report.Record) {
	j.lastID++
	line := Line{j.lastID, event, record, 1}
	switch event.(type) {
	case *monitor.Site:
	case *monitor.PDU:
		j.Everything = appendLine(j.Everything, line)
		j.addSignalling(line)
	default:
		j.Traffic = appendLine(j.Traffic, line)
	}
}

func (j *journal) addSignalling(line Line) {
	firstID, repeated := j.repeats.Note(line.Event)
	if repeated {
		if i, listed := slices.BinarySearchFunc(j.Signalling, *firstID, func(l Line, id int) int { return l.ID - id }); listed {
			j.Signalling[i].Repeats++
			return
		}
	}
	if firstID != nil {
		*firstID = line.ID
	}
	j.Signalling = appendLine(j.Signalling, line)
}

// rewind drops what will be heard again from a time on, and counts repeats afresh.
func (j *journal) rewind(to time.Duration) {
	again := func(l Line) bool {
		call, ok := l.Event.(*monitor.Call)
		return l.Event.Where().Time >= to || ok && call.End > to
	}
	j.Lists = Lists{slices.DeleteFunc(j.Traffic, again), slices.DeleteFunc(j.Signalling, again), slices.DeleteFunc(j.Everything, again)}
	j.repeats = Repeats[int]{}
}

func (j *journal) lists() Lists {
	return Lists{slices.Clone(j.Traffic), slices.Clone(j.Signalling), slices.Clone(j.Everything)}
}
