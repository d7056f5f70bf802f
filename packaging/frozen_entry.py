"""Where both programs of the self-contained app start."""

import sys
from pathlib import Path

if Path(sys.executable).stem == "nsm":
    from nsm_gui.cli import main
else:
    from nsm_gui.ui.app import main

sys.exit(main())
