import { expect, test } from 'vitest'
import { RECOMMENDED_SETTINGS } from '../domain/settings.js'
import { readProjectFile } from './project-file.js'
import { projectText } from './project-text.js'

const read = (text) => readProjectFile('project.yaml', Buffer.from(text)).project

test('a written project reads back as it was given, whatever its names and comments hold', () => {
  const project: any = {
    sites: ['0012', '1E10', 'TRUE'],
    inputs: [{ kind: 'campaign', files: ['*.snx', "it's: #1.snx"], helmert: '' }],
    credit: ['A: the survey'],
    ...RECOMMENDED_SETTINGS,
  }
  const comment = 'a name\rnoise: white\u2028sites: []\n\nscreening: false'
  const text = projectText(project, { heading: comment, keys: { sites: comment }, inputs: [comment], ending: comment })
  expect(read(text)).toMatchObject({ ...project, screening: true })
  expect(text).toMatch(/\n# Recommended: .*\nnoise: power-law\n/)
})

test('a credit may be one text, but no line of it may break', () => {
  const inputs = 'inputs: [{ kind: campaign, files: a.snx }]\n'
  expect(read(inputs).credit).toEqual([])
  expect(read(`${inputs}credit: The survey`).credit).toEqual(['The survey'])
  expect(() => read(`${inputs}credit: "The\\nsurvey"`)).toThrow(/is not one line of text/)
})

test('a long list of sites fills its lines', () => {
  const excludeSites = Array.from({ length: 200 }, (_, i) => (i % 2 ? `S${i}` : `HILL, ${i}`))
  const text = projectText(
    { inputs: [{ kind: 'campaign', files: 'a.snx' }], excludeSites },
    { heading: 'word '.repeat(60) },
  )
  expect(read(text).excludeSites).toEqual(excludeSites)
  expect(text.split('\n').length).toBeLessThan(40)
  expect(text).not.toMatch(/.{121}/)
})
