//go:build !linux

package device

func prepareDrivers() error { return nil }
