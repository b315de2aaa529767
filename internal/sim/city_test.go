package sim

import (
	"runtime"
	"testing"
	"time"

	"pdtdesk/internal/sim/scenario"
	"pdtdesk/internal/stack/pdt/station"
)

// BenchmarkCity fails if it misses a target, or if the traffic that it timed was not carried.
func BenchmarkCity(b *testing.B) {
	const leastSpeed, mostMegabytes, leastCarried = 20, 500, 0.95
	s := load(b, "testdata/city.toml")
	var network, radios map[station.Kind]float64
	var simulated time.Duration
	for b.Loop() {
		network, radios = map[station.Kind]float64{}, map[station.Kind]float64{}
		run := New(s, Options{Seed: 1, Emit: func(e *Event) {
			if e.Who == scenario.TheNetwork {
				network[e.Kind]++
			} else {
				radios[e.Kind]++
			}
		}})
		if result := run.Run(); result.Err != nil {
			b.Fatal(result.Err)
		}
		simulated += run.Now()
	}
	var memory runtime.MemStats
	runtime.ReadMemStats(&memory)
	speed, megabytes := simulated.Seconds()/b.Elapsed().Seconds(), float64(memory.Sys)/1e6
	b.ReportMetric(speed, "x-real-time")
	b.ReportMetric(megabytes, "MB")
	b.Logf("%d sites, %d radios: %v registrations, %v handovers, %v of %v calls connected, %v messages sent, %v requests refused, %v false alarms",
		len(s.Sites), len(s.Radios), network[station.Registered], network[station.HandedOver], network[station.Connected], network[station.Requested],
		radios[station.Sent], radios[station.Refused], network[station.Fault])
	if speed < leastSpeed || megabytes > mostMegabytes || network[station.Connected] < leastCarried*network[station.Requested] || network[station.Fault] > 0 {
		b.Errorf("the targets are %d times real time, in %d MB, with %v of calls connected and no alarm", leastSpeed, mostMegabytes, leastCarried)
	}
}
