# The standalone program: `python packaging/start.py build`.
import sys
from pathlib import Path

from PyInstaller.utils.hooks import collect_data_files

HERE = Path(SPECPATH)
ROOT = HERE.parent
sys.path[:0] = [str(ROOT), str(HERE)]

import bundle  # noqa: E402

from projects.version import VERSION  # noqa: E402

made = bundle.make_files(Path(workpath) / "made")
analysis = Analysis(
    [str(ROOT / "main.py")],
    pathex=[str(ROOT)],
    datas=[*bundle.data_files(), *collect_data_files("qtawesome"), *collect_data_files("docx", include_py_files=True), (str(made / bundle.NOTICES), "gui/manual")],
    hiddenimports=bundle.modules(),
    excludes=bundle.LEFT_OUT,
)
analysis.binaries = [entry for entry in analysis.binaries if bundle.is_needed(entry[0])]
analysis.datas = [entry for entry in analysis.datas if bundle.is_needed(entry[0])]
archive = PYZ(analysis.pure)


def program(name, console):
    icon = {"win32": "kingpost.ico", "darwin": "kingpost.icns"}.get(sys.platform)
    return EXE(
        archive,
        analysis.scripts,
        exclude_binaries=True,
        name=name,
        console=console,
        upx=False,
        icon=icon and str(made / icon),
        version=str(made / "version.txt") if sys.platform == "win32" else None,
    )


# On Windows a program has either a console or a clean window, so there is one of each.
programs = [program("kingpost", console=sys.platform == "linux")]
if sys.platform == "win32":
    programs.append(program("kingpost-console", console=True))
folder = COLLECT(*programs, analysis.binaries, analysis.datas, upx=False, name="kingpost")
bundle.add_loose_files(made, Path(DISTPATH) / "kingpost")

if sys.platform == "darwin":
    document = {"CFBundleTypeName": "Kingpost project", "CFBundleTypeExtensions": ["kingpost"], "CFBundleTypeRole": "Editor"}
    BUNDLE(
        folder,
        name="Kingpost.app",
        icon=str(made / "kingpost.icns"),
        bundle_identifier="kingpost.Kingpost",
        version=VERSION,
        info_plist={"CFBundleDocumentTypes": [document], "NSHighResolutionCapable": True},
    )
