"""What `probe` says where a controller lacks an optional group, in the same words for every protocol."""

SCHEDULE = "its own schedule cannot be read. Check at the cabinet that it calls none of the owned patterns"
DETECTORS = "its detectors cannot be read. Check that every phase has a detector or a recall"
MAXIMUMS = "its maximum greens cannot be read. Check that they are inhibited in coordination, or longer than any split"
DAYLIGHT_SAVING = "its daylight-saving rule cannot be read"
GREENS = "its lights cannot be read, so a wrong offset reference would go unseen"
RECALLS = "its recalls can be neither read nor set. Check that the owned patterns have those of its own"
