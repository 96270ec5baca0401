import { expect, test } from 'vitest'
import { readProjectFile } from './project-file.js'

const read = (...lines: string[]) =>
  readProjectFile('project.yaml', Buffer.from(['inputs: [{ kind: campaign, files: a.snx }]', ...lines].join('\n')))
const periods = (count: number) => `seasonal: { periodsDays: [${Array.from({ length: count }, (_, i) => i + 2)}] }`
const profileTo = (latitude: number) =>
  `    - { from: { latitude: 48, longitude: 17 }, to: { latitude: ${latitude}, longitude: 17 } }`

test('a project is refused as it is read, with the lines of its 900 periods and of its profile of no length', () => {
  expect(() => read(periods(900), 'deformation:', '  profiles:', profileTo(49), profileTo(48))).toThrow(
    /line 2: "seasonal.periodsDays" has 900 periods. Give at most 50.\n.*line 6: The two ends .* \(number 2 of/,
  )
  expect(() => read('deformation:', '  profiles:', ...Array(201).fill(profileTo(49)))).toThrow(/201 profiles/)
  expect(read(periods(50), 'deformation:', '  profiles:', profileTo(49)).project.seasonal.periodsDays).toHaveLength(50)
})
