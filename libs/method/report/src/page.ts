import { Html, markup } from './html.js';

const STYLE = new Html(`
body { font: 16px/1.5 system-ui, sans-serif; color: #1c1c1c; background: #fff; max-width: 68rem; margin: 2rem auto; padding: 0 1rem }
h1, h2 { font-family: Georgia, serif; line-height: 1.2 }
h2 { margin-top: 2.5rem; border-top: 2px solid #1c1c1c; padding-top: .6rem }
p { max-width: 46rem }
code { overflow-wrap: anywhere }
.scroll { overflow-x: auto; margin: 1rem 0 }
table { border-collapse: collapse; font-size: .9rem; font-variant-numeric: tabular-nums }
caption { text-align: left; font-weight: 600; padding-bottom: .3rem }
th, td { padding: .3rem .7rem; border-bottom: 1px solid #ddd; vertical-align: top }
th { border-bottom-color: #1c1c1c; vertical-align: bottom }
.text { text-align: left }
.number { text-align: right }
td.number, .code, .bigram { white-space: nowrap }
.bigram { margin-right: .5rem }
.guide, small, figcaption { color: #666 }
.charts { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(26rem, 100%), 1fr)); gap: 1.5rem }
figure { margin: 0; max-width: 34rem; font-size: .9rem }
svg { width: 100%; height: auto }
summary { cursor: pointer; padding: .3rem 0; font-weight: 600 }
`);

/** Wraps a report in a self-contained HTML page, with no scripts or external resources. */
export function reportPage(body: Html): string {
  return markup`<!doctype html>
<html lang="en">
<head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<title>Industry classifier report</title><style>${STYLE}</style></head>
<body>
<h1>Industry classifier report</h1>
${body}
</body>
</html>
`.markup;
}
