//go:build !windows

package main

func alert(string) {}
