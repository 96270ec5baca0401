/** HTML in which every text stays text: only what `html` has made is put in as it stands. */

export class Markup {
  /** `text` must be safe already. */
  constructor(readonly text: string) {}
}

/** False and undefined leave nothing, so that a part can depend on a condition. */
export type Content = Markup | string | number | false | undefined | readonly Content[]

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&#39;' }

function textOf(content: Content): string {
  if (content === false || content === undefined) return ''
  if (content instanceof Markup) return content.text
  if (typeof content === 'object') return content.map(textOf).join('')
  return String(content).replace(/[&<>"']/g, (sign) => ENTITIES[sign]!)
}

/** A template tag. The indentation of the template is left out. */
export const html = (template: TemplateStringsArray, ...values: Content[]): Markup =>
  new Markup(template.map((piece, i) => piece.replace(/\n\s+/g, '\n') + textOf(values[i])).join(''))

/** What would fill many pages. It is in the file, but is printed only while it is open. */
export const folded = (summary: string, content: Content): Markup =>
  html`<details>
    <summary>
      ${summary} <span class="folded">(folded in the HTML file; open it there to read or print it)</span>
    </summary>
    ${content}
  </details>`
