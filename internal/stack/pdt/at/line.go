package at

// MaxLine is twice the longest reply (8.2.4).
const MaxLine = 1024

// Lines gathers bytes into lines, which end in CR, LF or both.
type Lines struct {
	line              []byte
	overlong, afterCR bool
}

// Completes reports whether a byte is the LF of the CR that ended the last line. Every byte is shown to it first.
func (l *Lines) Completes(b byte) bool {
	after := l.afterCR
	l.afterCR = false
	return after && b == '\n'
}

// Add takes a byte. At the end of a line it returns that, or as much of it as fits.
func (l *Lines) Add(b byte) (line string, ended, overlong bool) {
	switch {
	case b == '\r' || b == '\n':
		line, overlong = string(l.line), l.overlong
		l.Clear()
		l.afterCR = b == '\r'
		return line, true, overlong
	case b == CtrlZ || b == Escape:
		// What comes before either is a message's text.
		l.Clear()
	case len(l.line) < MaxLine:
		l.line = append(l.line, b)
	default:
		l.overlong = true
	}
	return "", false, false
}

// Clear forgets the line so far.
func (l *Lines) Clear() { l.line, l.overlong = l.line[:0], false }

// Erase takes the last byte back.
func (l *Lines) Erase() { l.line = l.line[:max(len(l.line)-1, 0)] }
