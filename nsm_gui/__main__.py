import sys

from nsm_gui.ui.app import main

sys.exit(main())
