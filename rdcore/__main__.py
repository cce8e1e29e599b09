from rdcore._cli import main

raise SystemExit(main())
