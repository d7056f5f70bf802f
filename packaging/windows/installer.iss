; Inno Setup 6 recipe: installs for one user, without administrator rights. build_app.py runs it.

[Setup]
AppId=NSMStudio
AppName=NSM Studio
AppVersion={#Version}
SourceDir=..\..
OutputDir=dist
DefaultDirName={autopf}\NSM Studio
DisableProgramGroupPage=yes
PrivilegesRequired=lowest
ArchitecturesAllowed=x64compatible
ArchitecturesInstallIn64BitMode=x64compatible
ChangesAssociations=yes
LicenseFile=LICENSE
SetupIconFile=build\icon.ico
UninstallDisplayIcon={app}\nsm-gui.exe
WizardStyle=modern

[InstallDelete]
Type: filesandordirs; Name: "{app}\_internal"

[Files]
Source: "dist\nsm-studio\*"; DestDir: "{app}"; Flags: recursesubdirs ignoreversion

[Icons]
Name: "{autoprograms}\NSM Studio"; Filename: "{app}\nsm-gui.exe"

[Registry]
Root: HKA; Subkey: "Software\Classes\.nsmproj"; ValueType: string; ValueData: "NSMStudio.Project"; Flags: uninsdeletekey
Root: HKA; Subkey: "Software\Classes\NSMStudio.Project"; ValueType: string; ValueData: "NSM Studio project"; Flags: uninsdeletekey
Root: HKA; Subkey: "Software\Classes\NSMStudio.Project\DefaultIcon"; ValueType: string; ValueData: "{app}\nsm-gui.exe,0"
Root: HKA; Subkey: "Software\Classes\NSMStudio.Project\shell\open\command"; ValueType: string; ValueData: """{app}\nsm-gui.exe"" ""%1"""

[Run]
Filename: "{app}\nsm-gui.exe"; Description: "Start NSM Studio"; Flags: nowait postinstall skipifsilent
