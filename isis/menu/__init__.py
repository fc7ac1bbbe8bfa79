"""The full-screen menus: one screen a file, on the widgets in `isis.menu.widgets`."""
