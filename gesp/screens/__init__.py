"""The screens that GESP adds to the menus, for serials control."""
