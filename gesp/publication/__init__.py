"""Documents are now paged and written by `isis.report`."""
