"""The colours that mean something. Scripts have theirs in tcore/views/parts/colours.js."""

ROW_COLOUR = "#e68a00"
FACE_COLOUR = "#2b8cdb"
# Purple to green, which colour-blind readers can tell apart, and which rows and faces leave free.
RESIDUAL_COLOURS = ("#5b2a86", "#b79ad1", "#f4f4f2", "#8cc79a", "#12662f")
# A and B of a pair: magenta and bronze, which nothing else has. Both bear a white letter.
SIDE_COLOURS = ("#c414c4", "#8a6400")

# Mid-tones, which read on light and on dark.
GREY = "#8a8f98"
ACCENT = "#12a08f"

INK = "#1f2528"  # for text on paper
