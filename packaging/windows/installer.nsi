; Installs NSM Studio for one user, without administrator rights. windows_installer.py compiles it,
; and defines SOURCE, INSTALLER, VERSION, VERSION_NUMBERS, SIGNATURE and LONGEST_NAME.

Target amd64-unicode
SetCompressor lzma ; not /SOLID, which unpacks everything into TEMP first and shows no progress
RequestExecutionLevel user
ManifestDPIAware true
AllowSkipFiles off

!include LogicLib.nsh
!include MUI2.nsh
!include TextFunc.nsh
!include WinVer.nsh
!include WordFunc.nsh

!define NAME "NSM Studio"
!define PUBLISHER "The NSM Studio maintainers"
!define APPS "Software\Microsoft\Windows\CurrentVersion\Uninstall"
!define ENTRY "${APPS}\NSMStudio"
!define EXTENSION "Software\Classes\.nsmproj"
!define TYPE "NSMStudio.Project"
!define TYPE_KEY "Software\Classes\${TYPE}"
!define SHORTCUT "$SMPROGRAMS\${NAME}.lnk"

!include refusals.nsh
!include installed_files.nsh

Name "${NAME}"
OutFile "${INSTALLER}"
InstallDir "$LOCALAPPDATA\Programs\${NAME}"
InstallDirRegKey HKCU "${ENTRY}" InstallLocation
BrandingText "${NAME} ${VERSION}"

!searchparse /file "..\..\LICENSE" "Copyright " COPYRIGHT
VIProductVersion "${VERSION_NUMBERS}"
VIAddVersionKey CompanyName "${PUBLISHER}"
VIAddVersionKey FileDescription "${NAME} Setup"
VIAddVersionKey FileVersion "${VERSION}"
VIAddVersionKey LegalCopyright "Copyright ${COPYRIGHT}"
VIAddVersionKey ProductName "${NAME}"
VIAddVersionKey ProductVersion "${VERSION}"

!define MUI_ICON "${SOURCE}\nsm-studio\nsm-studio.ico"
!define MUI_UNICON "${MUI_ICON}"
!define MUI_WELCOMEFINISHPAGE_BITMAP "${NSISDIR}\Contrib\Graphics\Wizard\nsis3-metro.bmp"
!define MUI_WELCOMEPAGE_TEXT "This installs ${NAME} ${VERSION} for you alone, and needs no \
  administrator.$\n$\nAn earlier version is replaced. Your projects and preferences stay.$\n$\n\
  ${NAME} is free software under the MIT licence. Its folder holds that licence, and those of Qt \
  (the LGPL) and its other libraries."
!insertmacro MUI_PAGE_WELCOME
!define MUI_PAGE_CUSTOMFUNCTION_LEAVE CheckTarget
!insertmacro MUI_PAGE_DIRECTORY
!insertmacro MUI_PAGE_INSTFILES
!define MUI_FINISHPAGE_TEXT "${NAME} is in the Start menu.$\n$\nTo remove it, go to Settings > Apps."
!define MUI_FINISHPAGE_RUN "$INSTDIR\nsm-gui.exe"
!define MUI_FINISHPAGE_RUN_TEXT "Start ${NAME}"
!insertmacro MUI_PAGE_FINISH

!define MUI_UNCONFIRMPAGE_TEXT_TOP "This removes the files that Setup installed. Your projects, \
  preferences and recovery copies stay, and so does any file of yours in this folder."
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English

Var Previous ; the folder of the version that is installed now, if any

; SHCNE_ASSOCCHANGED, so that projects get or lose their icon at once.
!define TellExplorer "System::Call 'shell32::SHChangeNotify(i 0x08000000, i 0, p 0, p 0)'"

Function .onInit
  ${IfNot} ${AtLeastWin10}
    ${Refuse} ${UNSUITABLE_SYSTEM} "${NAME} needs Windows 10 or later."
  ${EndIf}
  Call RefuseIgnoredFolder
  Call RefuseInnoInstallation
  ReadRegStr $Previous HKCU "${ENTRY}" InstallLocation

  InitPluginsDir
  File "/oname=$PLUGINSDIR\${LIST}" "${SOURCE}\${LIST}"
FunctionEnd

; If NSIS cannot use the folder after /D=, it drops characters or takes the usual one, unasked.
Function RefuseIgnoredFolder
  System::Call "kernel32::GetCommandLineW() w .r0"
  ClearErrors
  ${WordFind} $0 "/D=" "E+1}" $1
  ${IfNot} ${Errors}
    ${Do}
      StrCpy $2 $1 "" -1
      ${If} $2 != "\"
      ${AndIf} $2 != " "
        ${Break}
      ${EndIf}
      StrCpy $1 $1 -1
    ${Loop}
    ${If} $INSTDIR != $1
      ${Refuse} ${UNSUITABLE_FOLDER} "Setup cannot install into $1.$\n$\n/D= comes last, with the \
        full path of a folder and no quotation marks."
    ${EndIf}
  ${EndIf}
FunctionEnd

; Versions up to 0.5.0 had a recipe for Inno Setup. Only its own uninstaller knows its files, and
; run later it would take the new shortcut and association away.
Function RefuseInnoInstallation
  ReadRegStr $0 HKCU "${APPS}\NSMStudio_is1" InstallLocation
  ${If} $0 != ""
  ${AndIf} ${FileExists} "$0\unins000.exe"
    ${Refuse} ${UNSUITABLE_SYSTEM} "The ${NAME} in $0 came from another kind of installer.$\n$\n\
      Remove it in Settings > Apps, then run Setup again. Your projects and preferences will stay."
  ${EndIf}
FunctionEnd

; Changes nothing that lasts, so that a refusal leaves the installed version working.
Function CheckTarget
  StrLen $0 $INSTDIR
  IntOp $0 $0 + ${LONGEST_NAME}
  ${If} $0 > 258
    ${Refuse} ${UNSUITABLE_FOLDER} "The path of this folder is too long for the files that go into \
      it. Choose a shorter one."
  ${EndIf}
  Call RefuseUnwritableFolder
  Call RefuseToOverwrite
  ${WaitUntilClosed} $INSTDIR
  ${If} $Previous != ""
    ${CheckList} $Previous
    ${If} $8 = 0
    ${AndIf} ${FileExists} "$Previous\nsm-gui.exe"
      ${Refuse} ${FILE_IN_THE_WAY} "The version in $Previous cannot be removed, because its ${LIST} \
        is missing or was changed.$\n$\nDelete the app's files there yourself, then try again."
    ${EndIf}
    ${WaitUntilClosed} $Previous
  ${EndIf}
FunctionEnd

Function RefuseUnwritableFolder
  ; A folder that is yet to be made is tried by making another where its first new part would be.
  StrCpy $0 $INSTDIR
  ${DoUntil} ${FileExists} "$0\*.*"
    ClearErrors
    ${WordFind} $0 "\" "E-1{" $0
    ${IfThen} ${Errors} ${|} ${Break} ${|}
  ${Loop}
  ClearErrors
  CreateDirectory "$0\nsm-studio-setup.tmp"
  ${If} ${Errors}
  ${OrIf} ${FileExists} $INSTDIR
  ${AndIfNot} ${FileExists} "$INSTDIR\*.*"
    RMDir "$0\nsm-studio-setup.tmp"
    ${Refuse} ${UNSUITABLE_FOLDER} "Setup cannot write to $INSTDIR.$\n$\nChoose a folder of your own."
  ${EndIf}
  RMDir "$0\nsm-studio-setup.tmp"
FunctionEnd

Function Associate
  WriteRegStr HKCU "${TYPE_KEY}" "" "${NAME} project"
  WriteRegStr HKCU "${TYPE_KEY}\DefaultIcon" "" "$INSTDIR\nsm-gui.exe,0"
  WriteRegStr HKCU "${TYPE_KEY}\shell\open\command" "" '"$INSTDIR\nsm-gui.exe" "%1"'
  WriteRegStr HKCU "${EXTENSION}\OpenWithProgids" "${TYPE}" ""
  ; Another program that opens projects keeps them; this one is then offered under Open with.
  ReadRegStr $0 HKCU "${EXTENSION}" ""
  EnumRegKey $1 HKCU "Software\Classes\$0" 0
  EnumRegKey $2 HKLM "Software\Classes\$0" 0
  ${If} $0 == ""
  ${OrIf} "$1$2" == ""
    WriteRegStr HKCU "${EXTENSION}" "" "${TYPE}"
  ${EndIf}
  ${TellExplorer}
FunctionEnd

Function un.Associate
  ReadRegStr $0 HKCU "${EXTENSION}" ""
  ${If} $0 == "${TYPE}"
    DeleteRegValue HKCU "${EXTENSION}" ""
  ${EndIf}
  DeleteRegValue HKCU "${EXTENSION}\OpenWithProgids" "${TYPE}"
  DeleteRegKey /ifempty HKCU "${EXTENSION}\OpenWithProgids"
  DeleteRegKey /ifempty HKCU "${EXTENSION}"
  DeleteRegKey HKCU "${TYPE_KEY}"
  ${TellExplorer}
FunctionEnd

Section "${NAME}" APP
  Call CheckTarget ; a silent install shows no page, so nothing has been checked yet

  ReadRegDWORD $R0 HKCU "${ENTRY}" MadeFolder
  ${If} $Previous != $INSTDIR
    ${If} $Previous != ""
      ${RemoveInstalledFiles} $Previous
      ${IfThen} $R0 = 1 ${|} RMDir $Previous ${|}
    ${EndIf}
    StrCpy $R0 0
  ${EndIf}
  ${IfNotThen} ${FileExists} "$INSTDIR\*.*" ${|} StrCpy $R0 1 ${|}
  ${RemoveInstalledFiles} $INSTDIR

  ; The means to remove it come first, so that an interrupted install can be removed or repeated.
  SetOutPath $INSTDIR
  File "${SOURCE}\${LIST}"
  WriteUninstaller "$INSTDIR\${UNINSTALLER}"
  SectionGetSize ${APP} $0
  WriteRegStr HKCU "${ENTRY}" DisplayName "${NAME}"
  WriteRegStr HKCU "${ENTRY}" DisplayVersion "${VERSION}"
  WriteRegStr HKCU "${ENTRY}" DisplayIcon "$INSTDIR\nsm-gui.exe"
  WriteRegStr HKCU "${ENTRY}" Publisher "${PUBLISHER}"
  WriteRegStr HKCU "${ENTRY}" InstallLocation $INSTDIR
  WriteRegStr HKCU "${ENTRY}" UninstallString '"$INSTDIR\${UNINSTALLER}"'
  WriteRegStr HKCU "${ENTRY}" QuietUninstallString '"$INSTDIR\${UNINSTALLER}" /S'
  WriteRegDWORD HKCU "${ENTRY}" EstimatedSize $0
  WriteRegDWORD HKCU "${ENTRY}" NoModify 1
  WriteRegDWORD HKCU "${ENTRY}" NoRepair 1
  WriteRegDWORD HKCU "${ENTRY}" MadeFolder $R0

  SetOutPath "$INSTDIR\_internal"
  File /r "${SOURCE}\nsm-studio\_internal\*"
  SetOutPath $INSTDIR
  File "${SOURCE}\nsm-studio\*"

  CreateShortcut "${SHORTCUT}" "$INSTDIR\nsm-gui.exe"
  Call Associate
SectionEnd

Section Uninstall
  ${CheckList} $INSTDIR
  ${If} $8 = 0
    ${Refuse} ${UNSUITABLE_FOLDER} "$INSTDIR\${LIST} is missing or was changed, so the app's files \
      cannot be told from yours. Nothing was removed.$\n$\nDelete them yourself. Windows then \
      offers to take ${NAME} off its list of apps."
  ${EndIf}
  ${WaitUntilClosed} $INSTDIR
  ${RemoveInstalledFiles} $INSTDIR

  ; A copy of the folder must not unregister the installation that it was copied from.
  ReadRegStr $0 HKCU "${ENTRY}" InstallLocation
  ${If} $0 == $INSTDIR
  ${OrIfNot} ${FileExists} "$0\${LIST}"
    ReadRegDWORD $0 HKCU "${ENTRY}" MadeFolder
    ${IfThen} $0 = 1 ${|} RMDir $INSTDIR ${|}
    Delete "${SHORTCUT}"
    Call un.Associate
    DeleteRegKey HKCU "${ENTRY}"
  ${EndIf}
SectionEnd
