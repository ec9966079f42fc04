"""The colours of every heat map."""

#: From near to far. Lightness falls all the way, so the picture also reads in grey.
RAMP = ((255, 252, 224), (168, 220, 182), (62, 172, 192), (36, 96, 168), (14, 26, 84))
