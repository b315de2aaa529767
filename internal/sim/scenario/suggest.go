package scenario

import (
	"slices"
	"strings"

	"pdtdesk/internal/fault"
)

// suggest offers the nearest of some words, or else lists the first of them.
func suggest(word string, known []string) error {
	const maxListed = 60
	if len(known) == 0 {
		return fault.New(ErrScenario, "the scenario has none")
	}
	word = strings.ToLower(word)
	nearest := slices.MinFunc(known, func(a, b string) int { return distance(word, a) - distance(word, b) })
	if distance(word, nearest) <= min(2, len([]rune(word))/2) {
		return fault.New(ErrScenario, "did you mean %q?", nearest)
	}
	if len(known) > maxListed {
		known = append(known[:maxListed:maxListed], "…")
	}
	return fault.New(ErrScenario, "write one of: %s", strings.Join(known, ", "))
}

// distance counts the edits from one word to another, over their first letters.
func distance(from, to string) int {
	const compared = 40
	a, b := []rune(from), []rune(strings.ToLower(to))
	a, b = a[:min(len(a), compared)], b[:min(len(b), compared)]
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range a {
		diagonal := row[0]
		row[0] = i + 1
		for j := range b {
			if a[i] != b[j] {
				diagonal++
			}
			diagonal, row[j+1] = row[j+1], min(diagonal, row[j]+1, row[j+1]+1)
		}
	}
	return row[len(b)]
}

// oneOf makes a word the known one that it stands for, whatever its case.
func oneOf(key string, word *string, known ...string) error {
	for _, candidate := range known {
		if fold(candidate) == fold(*word) {
			*word = candidate
			return nil
		}
	}
	return fault.New(ErrScenario, "%s cannot be %.40q; %v", key, *word, suggest(*word, known))
}
