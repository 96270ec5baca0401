export { FieldPage as default } from '../field/field-page'
