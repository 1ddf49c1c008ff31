import { render } from 'preact';
import { App } from './app.js';
import './styles/page.css';
import './styles/tables.css';
import './styles/text.css';

render(<App />, document.getElementById('app')!);
