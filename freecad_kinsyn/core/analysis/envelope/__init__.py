"""The solid that holds some parts throughout a motion or a requirement."""
