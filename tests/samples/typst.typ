#import "harbour tools.typ": gauge, depth
#set page(paper: "a4", header: [The tides of a small harbour])
#show heading: it => block(it.body)
#let level(height, unit: "in metres") = {
  let rounded = calc.round(height)

  [The level is #rounded at the wall.]
}
// We keep the notes in this file.

= Why the water rises <rising>

The moon pulls on the sea, as @rising and @early:tables have said. The pull is _much stronger at *new* moon_.#footnote[It
is as strong when the moon is full.] It costs \$5 to see #link("https://example.org/the tides")[the page of the harbour].

Let $height = "mean level" + #depth$ hold on most days, and
$ range &= high - low \

  flood &= rising $
when there is no wind. Type `read the gauge` to begin, or see https://example.org/tides for more.

```python
for reading in readings:

    print(reading, "is the height in $")
```

- The first reading is taken in the morning.
+ The second is taken #emph[late at [or near] night].
/ High water: The time when it stops rising.

/* We may say more /* about the wind */

   or we may not. */

#figure(
  table(columns: 2, [The season], [The height], [In the spring], $very high$),

  caption: [Heights through the year],
) <heights>

#if depth > 3 [The boat can come in.] else [The boat has to wait.] That is the whole of the rule.

#for reading in gauge.readings {
  level(reading)
}

#block(inset: 2pt)[
  This is the last of the text, and the gauge says #gauge.last().height.

  It has two paragraphs.
]
