"""The colours and dashes that figures and explorers share."""

# Okabe and Ito's colours, which stay distinct under the common kinds of colour blindness.
BLUE, RED, GREEN, PURPLE, ORANGE = "#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00"
GRAY, INK = "#B4B4B4", "#222222"
BLACK, WHITE = "#000000", "#FFFFFF"  # for text on a picture, where INK would follow the theme
COLORS = [BLUE, RED, GREEN, PURPLE, INK]
DASHES = ["-", "--", "-.", ":", "-"]
