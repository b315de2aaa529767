; Compiled by package.sh, which defines VERSION, RELEASE and NAME, and writes remove.nsh.
Unicode true
Target amd64-unicode
ManifestDPIAware true
SetCompressor /SOLID lzma
RequestExecutionLevel admin

!include LogicLib.nsh
!include MUI2.nsh

!define KEY "Software\Microsoft\Windows\CurrentVersion\Uninstall\pdtdesk"

Name "PDT Desk"
OutFile "${NAME}-setup.exe"
InstallDir "$PROGRAMFILES64\PDT Desk"
InstallDirRegKey HKLM "${KEY}" InstallLocation
BrandingText "PDT Desk ${VERSION}"

VIProductVersion "${RELEASE}.0"
VIAddVersionKey /LANG=0 ProductName "PDT Desk"
VIAddVersionKey /LANG=0 FileDescription "PDT Desk Setup"
VIAddVersionKey /LANG=0 FileVersion "${VERSION}"
VIAddVersionKey /LANG=0 ProductVersion "${VERSION}"
VIAddVersionKey /LANG=0 LegalCopyright "The PDT Desk project, under Apache-2.0"

!define MUI_ICON pdtdesk.ico
!define MUI_UNICON pdtdesk.ico
!define MUI_LANGDLL_ALLLANGUAGES
!define MUI_LANGDLL_WINDOWTITLE "PDT Desk"
!define MUI_LANGDLL_INFO "请选择语言 / Choose a language"
!define MUI_LANGDLL_REGISTRY_ROOT HKLM
!define MUI_LANGDLL_REGISTRY_KEY "${KEY}"
!define MUI_LANGDLL_REGISTRY_VALUENAME InstallerLanguage
!define MUI_FINISHPAGE_TEXT "$(Finished)"
!define MUI_FINISHPAGE_TEXT_LARGE
!define MUI_UNCONFIRMPAGE_TEXT_TOP "$(DataStays)"

!insertmacro MUI_PAGE_DIRECTORY
!insertmacro MUI_PAGE_INSTFILES
; It does not offer to start the program, which would then run as the administrator.
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English
!insertmacro MUI_LANGUAGE SimpChinese
!insertmacro MUI_RESERVEFILE_LANGDLL

LangString Finished ${LANG_ENGLISH} "PDT Desk is on the desktop and in the Start menu.$\r$\n$\r$\nAn RTL-SDR dongle also needs the WinUSB driver. See docs\install.md in the program's folder."
LangString Finished ${LANG_SIMPCHINESE} "可从桌面或“开始”菜单启动 PDT Desk。$\r$\n$\r$\nRTL-SDR 接收器还需要 WinUSB 驱动，详见程序文件夹中的 docs\install.zh.md。"
LangString DataStays ${LANG_ENGLISH} "PDT Desk will be removed. Your log, settings and recordings stay, in %APPDATA%\pdtdesk."
LangString DataStays ${LANG_SIMPCHINESE} "即将卸载 PDT Desk。您的日志、设置和录音仍保留在 %APPDATA%\pdtdesk 中。"
LangString Running ${LANG_ENGLISH} "PDT Desk is running. Close it and any pdtctl, then try again."
LangString Running ${LANG_SIMPCHINESE} "PDT Desk 正在运行。请先关闭它和所有 pdtctl，然后重试。"

; Windows does not let a running program be written, and half of one must not be left behind.
!macro AwaitClosed PROGRAM
	${DoWhile} ${FileExists} "$INSTDIR\${PROGRAM}"
		ClearErrors
		FileOpen $0 "$INSTDIR\${PROGRAM}" a
		${IfNot} ${Errors}
			FileClose $0
			${Break}
		${EndIf}
		${If} ${Cmd} `MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION "$(Running)" /SD IDCANCEL IDCANCEL`
			SetErrorLevel 2
			Quit
		${EndIf}
	${Loop}
!macroend

Function .onInit
	!insertmacro MUI_LANGDLL_DISPLAY
FunctionEnd

Function un.onInit
	!insertmacro MUI_UNGETLANGUAGE
FunctionEnd

Section
	SetShellVarContext all
	!insertmacro AwaitClosed pdtdesk.exe
	!insertmacro AwaitClosed pdtctl.exe
	; Only an earlier release's own uninstaller knows its files.
	${If} ${FileExists} "$INSTDIR\uninstall-pdtdesk.exe"
		ExecWait '"$INSTDIR\uninstall-pdtdesk.exe" /S _?=$INSTDIR'
	${EndIf}

	SetOutPath "$INSTDIR"
	File /r "${NAME}\*"
	WriteUninstaller "$INSTDIR\uninstall-pdtdesk.exe"
	CreateShortcut "$SMPROGRAMS\PDT Desk.lnk" "$INSTDIR\pdtdesk.exe"
	CreateShortcut "$DESKTOP\PDT Desk.lnk" "$INSTDIR\pdtdesk.exe"

	WriteRegStr HKLM "${KEY}" DisplayName "PDT Desk"
	WriteRegStr HKLM "${KEY}" DisplayVersion "${VERSION}"
	WriteRegStr HKLM "${KEY}" DisplayIcon "$INSTDIR\pdtdesk.exe"
	WriteRegStr HKLM "${KEY}" Publisher "PDT Desk"
	WriteRegStr HKLM "${KEY}" InstallLocation "$INSTDIR"
	WriteRegStr HKLM "${KEY}" UninstallString '"$INSTDIR\uninstall-pdtdesk.exe"'
	WriteRegStr HKLM "${KEY}" QuietUninstallString '"$INSTDIR\uninstall-pdtdesk.exe" /S'
	WriteRegDWORD HKLM "${KEY}" NoModify 1
	WriteRegDWORD HKLM "${KEY}" NoRepair 1
	SectionGetSize 0 $0
	WriteRegDWORD HKLM "${KEY}" EstimatedSize $0
SectionEnd

Section Uninstall
	SetShellVarContext all
	!insertmacro AwaitClosed pdtdesk.exe
	!insertmacro AwaitClosed pdtctl.exe
	; Each file goes by name, so whatever the user has put in the folder stays.
	!include remove.nsh
	Delete "$INSTDIR\uninstall-pdtdesk.exe"
	RMDir "$INSTDIR"
	Delete "$SMPROGRAMS\PDT Desk.lnk"
	Delete "$DESKTOP\PDT Desk.lnk"
	DeleteRegKey HKLM "${KEY}"
SectionEnd
