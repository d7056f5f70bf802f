import sys

from nsm_gui.cli import main

sys.exit(main())
