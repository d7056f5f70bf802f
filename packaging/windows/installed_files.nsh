; Tells the app's files from the user's, by the list that each installation keeps in its folder.
; Only files on it are ever deleted or overwritten, and a folder on it goes only if it is empty.

!define LIST "nsm-studio-files.txt"
!define UNINSTALLER "uninstall-nsm-studio.exe"

; Sets $8 to 1 if the folder has a list as Setup wrote it, and otherwise to 0.
!define CheckList "!insertmacro CheckList"
!macro CheckList folder
  FileOpen $3 "${folder}\${LIST}" r
  FileReadUTF16LE $3 $4
  FileClose $3
  StrCpy $8 0
  ${IfThen} $4 == "${SIGNATURE}$\r$\n" ${|} StrCpy $8 1 ${|}
!macroend

; Runs what stands before ${NextName} for each name in a list: $4 is the name, $5 its last letter.
!define ForEachName "!insertmacro ForEachName"
!macro ForEachName list
  FileOpen $3 "${list}" r
  FileReadUTF16LE $3 $4 ; the signature
  ${Do}
    FileReadUTF16LE $3 $4
    ${TrimNewLines} $4 $4
    ${IfThen} $4 == "" ${|} ${Break} ${|}
    StrCpy $5 $4 "" -1
!macroend

!define NextName "!insertmacro NextName"
!macro NextName
  ${Loop}
  FileClose $3
!macroend

!define RemoveInstalledFiles "!insertmacro RemoveInstalledFiles"
!macro RemoveInstalledFiles folder
  ${CheckList} "${folder}"
  ${If} $8 = 1
    ${ForEachName} "${folder}\${LIST}"
      ${If} $5 == "\"
        RMDir "${folder}\$4"
      ${Else}
        ${Do}
          ClearErrors
          Delete "${folder}\$4"
          ${IfNotThen} ${Errors} ${|} ${Break} ${|}
          ${RetryOrStop} "${folder}\$4 cannot be removed.$\n$\nClose the program that has it open, \
            then choose Retry."
        ${Loop}
      ${EndIf}
    ${NextName}
    Delete "${folder}\${UNINSTALLER}"
    Delete "${folder}\${LIST}"
  ${EndIf}
!macroend

; Refuses a folder in which a new file would replace one that no earlier Setup put there.
Function RefuseToOverwrite
  ${CheckList} $INSTDIR
  ${If} $8 = 0
  ${AndIf} ${FileExists} "$INSTDIR\${LIST}"
    ${Refuse} ${FILE_IN_THE_WAY} "$INSTDIR\${LIST} is not as Setup wrote it, so the app's files \
      cannot be told from yours.$\n$\nChoose another folder, or move that file."
  ${EndIf}
  FileOpen $6 "$INSTDIR\${LIST}" r
  ${ForEachName} "$PLUGINSDIR\${LIST}"
    ${If} $5 == "\" ; a folder may be shared, but a file may not stand in its place
      ${IfThen} ${FileExists} "$INSTDIR\$4*.*" ${|} ${Continue} ${|}
      StrCpy $4 $4 -1
    ${EndIf}
    ${If} ${FileExists} "$INSTDIR\$4"
      ; Both lists are in one order, so reading on finds nearly every name at once.
      Call FindName
      ${If} $7 == ""
        FileSeek $6 0
        Call FindName
      ${EndIf}
      ${IfThen} $7 == "" ${|} ${Break} ${|}
    ${EndIf}
  ${NextName}
  FileClose $6
  ${If} $4 != ""
    ${Refuse} ${FILE_IN_THE_WAY} "Setup would overwrite $INSTDIR\$4, which it did not put there.\
      $\n$\nChoose another folder, or move that file."
  ${EndIf}
FunctionEnd

; Reads the open list $6 up to the name $4. $7 is then that name, or empty.
Function FindName
  ${Do}
    FileReadUTF16LE $6 $7
    ${TrimNewLines} $7 $7
    ${IfThen} $7 == "" ${|} ${Break} ${|}
  ${LoopUntil} $7 == $4
FunctionEnd
