"""AppTest draws nothing for an st.App file, so it runs the dashboard's `main` from here."""

import dashboard

dashboard.main()
