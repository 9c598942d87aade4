export { writeReproducer } from './program';
