//! Pin-level simulator of the LV52xx LED drivers.
