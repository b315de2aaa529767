// Command measure prints the receiver's speed and sensitivity beside their baselines, as Markdown.
// It fails if a target is missed. `make bench` builds what it needs, and runs it.
package main

import (
	"flag"
	"fmt"
	"os"
	"strings"
)

func main() {
	var s speed
	flag.StringVar(&s.pdtctl, "pdtctl", "bin/pdtctl", "the `program` to time")
	flag.StringVar(&s.peers, "peers", "bin/peers", "the baselines' `program`, built from testdata/peers.cpp")
	flag.StringVar(&s.audio, "audio", "../shared/captures/dmr_it_8.dis", "a repeater's discriminator audio; one is synthesised if this `file` is absent")
	pdus := flag.Int("pdus", 1000, "PDUs for each point of a curve")
	only := flag.String("only", "", "speed or sensitivity")
	flag.Parse()
	if *pdus < trials || *only != "" && *only != "speed" && *only != "sensitivity" {
		flag.Usage()
		os.Exit(2)
	}

	var v verdicts
	if *only != "sensitivity" {
		if err := s.measure(&v); err != nil {
			fmt.Fprintln(os.Stderr, "measure:", err)
			os.Exit(1)
		}
	}
	if *only != "speed" {
		(&sensitivity{pdus: *pdus}).measure(&v)
	}
	table("Targets", "Target", "Measured", "Met")
	for _, cells := range v.rows {
		row(cells...)
	}
	if v.missed {
		os.Exit(1)
	}
}

type verdicts struct {
	rows   [][]string
	missed bool
}

func (v *verdicts) add(met bool, target, format string, values ...any) {
	v.rows = append(v.rows, []string{target, fmt.Sprintf(format, values...), map[bool]string{true: "yes", false: "NO"}[met]})
	v.missed = v.missed || !met
}

func table(title string, headings ...string) {
	fmt.Printf("\n### %s\n\n", title)
	row(headings...)
	fmt.Println("|" + strings.Repeat("---|", len(headings)))
}

func row(cells ...string) { fmt.Println("|", strings.Join(cells, " | "), "|") }
