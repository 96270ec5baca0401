export { MapPage as default } from '../map-page/map-page'
