package settings

import (
	"strings"
	"time"
)

// BeiDou is the terminal, its card and its place in the outbox.
type BeiDou struct {
	Connected bool   `toml:"connected"`
	Port      string `toml:"port"`
	// Baud and Dialect are found where they are not given.
	Baud    int    `toml:"baud"`
	Dialect string `toml:"dialect"`
	// Interval is in seconds, for a card that does not tell its own.
	Interval   int `toml:"interval"`
	Characters int `toml:"characters"`
	// Fallback is Never, OnFailure, or how long a message waits for the radio, such as 30s.
	Fallback string `toml:"fallback"`
	// SOSTo is for a real terminal alone.
	SOSTo string `toml:"sos_to"`
}

// The rules that are no time.
const (
	Never     = "never"
	OnFailure = "failed"
)

const usualPatience = 30 * time.Second

// NeverFallsBack reports whether a radio's messages stay with the radio.
func (b BeiDou) NeverFallsBack() bool { return strings.EqualFold(strings.TrimSpace(b.Fallback), Never) }

// Patience returns how long a message waits for the radio, or zero for until that has failed.
func (b BeiDou) Patience() time.Duration {
	rule := strings.ToLower(strings.TrimSpace(b.Fallback))
	if after, err := time.ParseDuration(rule); err == nil && after > 0 {
		return after
	} else if rule == OnFailure {
		return 0
	}
	return usualPatience
}

// Position is where the user's own comes from, beside the radio and the terminal.
type Position struct {
	// Port has a receiver that sends NMEA.
	Port  string `toml:"port"`
	Baud  int    `toml:"baud"`
	Typed string `toml:"typed"`
}
