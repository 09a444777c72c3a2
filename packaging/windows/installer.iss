; The Windows installer, for Inno Setup 6, from a finished build:
;   iscc /DVersion=1.2.3 packaging\windows\installer.iss

[Setup]
AppId=Kingpost
AppName=Kingpost
AppVersion={#Version}
DefaultDirName={autopf}\Kingpost
DisableProgramGroupPage=yes
PrivilegesRequired=lowest
PrivilegesRequiredOverridesAllowed=dialog
ArchitecturesAllowed=x64compatible
ArchitecturesInstallIn64BitMode=x64compatible
ChangesAssociations=yes
UninstallDisplayIcon={app}\kingpost.exe
OutputDir=..\..\dist
OutputBaseFilename=kingpost-{#Version}-setup
WizardStyle=modern

[InstallDelete]
Type: filesandordirs; Name: "{app}\_internal"

[Files]
Source: "..\..\dist\kingpost\*"; DestDir: "{app}"; Flags: recursesubdirs ignoreversion

[Icons]
Name: "{autoprograms}\Kingpost"; Filename: "{app}\kingpost.exe"

[Registry]
Root: HKA; Subkey: "Software\Classes\.kingpost"; ValueType: string; ValueData: "Kingpost.Project"; Flags: uninsdeletekey
Root: HKA; Subkey: "Software\Classes\Kingpost.Project"; ValueType: string; ValueData: "Kingpost project"; Flags: uninsdeletekey
Root: HKA; Subkey: "Software\Classes\Kingpost.Project\DefaultIcon"; ValueType: string; ValueData: "{app}\kingpost.exe,0"
Root: HKA; Subkey: "Software\Classes\Kingpost.Project\shell\open\command"; ValueType: string; ValueData: """{app}\kingpost.exe"" ""%1"""

[Run]
Filename: "{app}\kingpost.exe"; Description: "Start Kingpost"; Flags: nowait postinstall skipifsilent
