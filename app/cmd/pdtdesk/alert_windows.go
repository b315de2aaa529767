package main

import "golang.org/x/sys/windows"

// alert reaches a user who started the program by its icon, and so sees no standard error.
func alert(message string) {
	_, _ = windows.MessageBox(0, windows.StringToUTF16Ptr(message), windows.StringToUTF16Ptr("PDT Desk"), windows.MB_ICONERROR)
}
