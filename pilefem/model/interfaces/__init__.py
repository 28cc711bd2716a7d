"""Slip, yield and gaps between the contact elements and the ground."""
