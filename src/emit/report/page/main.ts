import type { ReportData } from '../data.ts'
import { AssetCard } from './card.ts'
import { h } from './dom.ts'
import { banksView, headerView, problemsView, stealingView } from './overview.ts'
import { style } from './style.ts'
import { type Answer, answer, type Question } from './work.ts'

// One script is both the page and, started again without a document, the thread that does its slow work.
if (typeof document === 'undefined') {
  self.onmessage = ({ data }: MessageEvent<Question>) => postMessage(answer(data))
} else {
  const script = document.currentScript?.textContent ?? ''
  void show(JSON.parse(document.getElementById('data')?.textContent ?? ''), script)
}

async function show({ build, problems }: ReportData, script: string): Promise<void> {
  const cards = build?.manifest.assets.map((_, index) => new AssetCard(build, index)) ?? []
  document.head.append(h('style', style))
  document.body.append(
    h(
      'main',
      headerView(build),
      problemsView(problems, build !== undefined),
      build && h('div.panels', banksView(build), stealingView(build.manifest)),
      ...cards.map((card) => card.element),
    ),
  )

  const worker = new Worker(URL.createObjectURL(new Blob([script], { type: 'text/javascript' })))
  for (const task of ['draw', 'compare'] as const) {
    const waiting = [...cards]
    while (waiting.length > 0) {
      const [card] = waiting.splice(Math.max(0, waiting.findIndex(isInView)), 1)
      worker.postMessage(card.question(task))
      card.show(
        await new Promise<Answer>((resolve) =>
          worker.addEventListener('message', ({ data }) => resolve(data), { once: true }),
        ),
      )
    }
  }
  worker.terminate()
  document.body.dataset.done = 'true'
}

function isInView({ element }: AssetCard): boolean {
  const { top, bottom } = element.getBoundingClientRect()
  return bottom > 0 && top < innerHeight
}
