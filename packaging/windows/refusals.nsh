; How Setup and the uninstaller stop. A silent one shows nothing, so its exit code gives the cause.

!define IN_USE 3
!define FILE_IN_THE_WAY 4
!define UNSUITABLE_FOLDER 5
!define UNSUITABLE_SYSTEM 6

!macro Stop code
  ${If} ${Silent}
    SetErrorLevel ${code}
  ${EndIf}
  Abort
!macroend

!define Refuse "!insertmacro Refuse"
!macro Refuse code message
  MessageBox MB_OK|MB_ICONEXCLAMATION "${message}" /SD IDOK
  !insertmacro Stop ${code}
!macroend

; For use in a loop, which goes round again if the user chooses Retry.
!define RetryOrStop "!insertmacro RetryOrStop"
!macro RetryOrStop message
  ${If} ${Cmd} `MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION "${message}" /SD IDCANCEL IDCANCEL`
    !insertmacro Stop ${IN_USE}
  ${EndIf}
!macroend

; The app is never closed for the user: it may hold unsaved work.
!define WaitUntilClosed "!insertmacro WaitUntilClosed"
!macro WaitUntilClosed folder
  !insertmacro WaitUntilEnded "${folder}\nsm-gui.exe"
  !insertmacro WaitUntilEnded "${folder}\nsm.exe"
!macroend

; Opening a running program for writing fails with a sharing violation, error 32.
!macro WaitUntilEnded program
  ${Do}
    StrCpy $0 "${program}"
    System::Call "kernel32::CreateFileW(w r0, i 0x40000000, i 7, p 0, i 3, i 0, p 0) p .r1 ?e"
    Pop $2
    ${If} $1 P<> -1
      System::Call "kernel32::CloseHandle(p r1)"
      ${Break}
    ${EndIf}
    ${IfThen} $2 <> 32 ${|} ${Break} ${|}
    ${RetryOrStop} "${NAME} is open.$\n$\nSave your work and close it, then choose Retry."
  ${Loop}
!macroend
